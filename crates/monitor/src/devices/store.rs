//! Files and reels of tape: those that a job is using, and those that are kept between jobs.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::file_format;
use super::volume::{Direction, Medium, Record, Volume};
use crate::Host;
use crate::event::{Event, Events};
use crate::fault::{Abort, Condition, Fault};

/// What the files and tapes of a job may hold together, and likewise those that are kept.
const CAPACITY: usize = 128 << 20;
const MOST_VOLUMES: usize = 1000;
const LONGEST_NAME: usize = 63;

/// Starts the name of a volume that lasts for one job, and that the host never sees.
const SCRATCH: char = '*';
/// Stands between the names of a labelled reel and of a file on it.
const ON_REEL: char = '/';

/// The name of a volume, which is that of its host file unless it is a scratch volume.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(transparent)]
pub(crate) struct Name(String);

impl Name {
    /// A name from a deck or a program, if it is one that could not lead out of a host's folder.
    pub fn file(name: &str) -> Result<Self, Abort> {
        if name.starts_with(SCRATCH) {
            return Ok(Self(name.to_owned()));
        }
        let is_plain = |c: char| c.is_ascii_alphanumeric() || "$#@%_-+.:".contains(c);
        let is_safe = name.chars().all(is_plain) && !name.starts_with('.');
        if !is_safe || !(1..=LONGEST_NAME).contains(&name.len()) {
            return Err(Abort::BadName(name.to_owned()));
        }
        // Some hosts take a colon for the mark of a drive.
        Ok(Self(name.to_ascii_uppercase().replace(':', "_")))
    }

    pub fn reel(serial: &str) -> Result<Self, Abort> {
        let Self(name) = Self::file(serial)?;
        Ok(Self(format!(
            "{}.tap",
            name.strip_suffix(".TAP").unwrap_or(&name)
        )))
    }

    /// A file on a labelled reel.
    pub fn labelled(serial: &str, file: &str) -> Result<Self, Abort> {
        let (Self(reel), Self(file)) = (Self::reel(serial)?, Self::file(file)?);
        Ok(Self(format!("{reel}{ON_REEL}{file}")))
    }

    /// What the host calls it once it has been written. A labelled reel is never changed: a file
    /// that is written on it is kept beside it.
    fn of_host(&self) -> String {
        self.0.replace(ON_REEL, ".")
    }

    pub fn scratch(owner: &str) -> Self {
        Self(format!("{SCRATCH}{owner}"))
    }

    pub fn is_scratch(&self) -> bool {
        self.0.starts_with(SCRATCH)
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Store {
    mounted: BTreeMap<Name, Volume>,
    /// What earlier steps wrote; `None` for a file that they released.
    kept: BTreeMap<Name, Option<Volume>>,
}

impl Store {
    /// Makes a volume that exists ready for use, and says whether it does.
    pub fn mount(
        &mut self,
        name: &Name,
        is_tape: bool,
        host: &mut dyn Host,
    ) -> Result<bool, Fault> {
        if self.mounted.contains_key(name) {
            return Ok(true);
        }
        let volume = match self.kept.get(name) {
            Some(kept) => kept.clone(),
            None if name.is_scratch() => None,
            None => read(name, is_tape, host).map_err(Abort::HostFile)?,
        };
        let Some(mut volume) = volume else {
            return Ok(false);
        };
        volume.rewind();
        self.check_room(volume.cost(), volume.medium)?;
        self.insert(name, volume)?;
        Ok(true)
    }

    /// All the records of a file, or those up to a tape's next mark.
    pub fn read_file(
        &mut self,
        name: &Name,
        is_tape: bool,
        host: &mut dyn Host,
    ) -> Result<Vec<Record>, Fault> {
        if !self.mount(name, is_tape, host)? {
            return Err(Condition::NO_SUCH_FILE.into());
        }
        let volume = self.volume(name)?;
        if !is_tape {
            volume.rewind();
        }
        Ok(std::iter::from_fn(|| volume.pass(Direction::Forward).ok()).collect())
    }

    /// Starts an empty volume, in place of any of that name.
    pub fn create(&mut self, name: &Name, medium: Medium) -> Result<(), Condition> {
        let mut volume = Volume::new(medium, Vec::new());
        volume.changed = medium != Medium::Tape;
        self.insert(name, volume)
    }

    fn insert(&mut self, name: &Name, volume: Volume) -> Result<(), Condition> {
        if self.mounted.len() + self.kept.len() >= MOST_VOLUMES {
            return Err(Condition::TOO_MANY_FILES);
        }
        self.mounted.insert(name.clone(), volume);
        Ok(())
    }

    pub fn volume(&mut self, name: &Name) -> Result<&mut Volume, Condition> {
        self.mounted.get_mut(name).ok_or(Condition::UNAVAILABLE)
    }

    /// A volume, if there is room to add `record` to it.
    pub fn volume_for(&mut self, name: &Name, record: &Record) -> Result<&mut Volume, Condition> {
        let medium = self.volume(name)?.medium;
        self.check_room(record.cost(), medium)?;
        self.volume(name)
    }

    fn check_room(&self, cost: usize, medium: Medium) -> Result<(), Condition> {
        let idle = self
            .kept
            .iter()
            .filter(|(name, _)| !self.mounted.contains_key(name));
        let volumes = idle
            .flat_map(|(_, volume)| volume)
            .chain(self.mounted.values());
        match medium {
            _ if volumes.map(Volume::cost).sum::<usize>() + cost <= CAPACITY => Ok(()),
            Medium::Tape => Err(Condition::TAPE_FULL),
            _ => Err(Condition::DISC_FULL),
        }
    }

    /// Forgets a file for the rest of the batch. A host's file is never removed.
    pub fn release(&mut self, name: &Name) {
        if self.mounted.remove(name).is_some() && !name.is_scratch() {
            self.kept.insert(name.clone(), None);
        }
    }

    /// Keeps every named volume that has changed, and hands it to the host.
    pub fn commit(&mut self, events: &mut Events) {
        for (name, volume) in &mut self.mounted {
            volume.finish();
            if std::mem::take(&mut volume.changed) && !name.is_scratch() {
                self.kept.insert(name.clone(), Some(volume.clone()));
                let contents = file_format::write(volume);
                events.push_back(Event::Saved {
                    name: name.of_host(),
                    contents,
                });
            }
        }
    }

    /// Dismounts everything, and names the volumes whose changes are lost by it.
    pub fn end_job(&mut self) -> Vec<String> {
        let mounted = std::mem::take(&mut self.mounted).into_iter();
        let lost = mounted.filter(|(name, volume)| volume.changed && !name.is_scratch());
        lost.map(|(name, _)| name.0).collect()
    }
}

fn read(name: &Name, is_tape: bool, host: &mut dyn Host) -> Result<Option<Volume>, String> {
    let own = file_format::read(&name.of_host(), is_tape, CAPACITY, host)?;
    match (own, name.0.split_once(ON_REEL)) {
        (None, Some((reel, file))) => file_format::read_labelled(reel, file, CAPACITY, host),
        (own, _) => Ok(own),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_name_leads_out_of_a_folder() {
        for name in [
            "", "..", "../X", "/ETC/X", "A/B", "A\\B", ".HIDDEN", "~", "A B",
        ] {
            assert!(
                Name::file(name).is_err() && Name::reel(name).is_err(),
                "{name}"
            );
        }
        assert_eq!(Name::file("c:x").unwrap().as_str(), "C_X");
        assert_eq!(Name::reel("data.tap").unwrap(), Name::reel("DATA").unwrap());
    }
}
