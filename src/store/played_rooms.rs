//! The rooms that endless play and the daily level have shown, so that endless play never makes one again.

use serde::{Deserialize, Serialize};

use super::{Store, StoreError};
use crate::input::InputError;

const FILE: &str = "played-rooms.json";
/// Beyond this many rooms the oldest are forgotten, which keeps the file under half a megabyte.
const MAX_ROOMS: usize = 20_000;

/// A room's key in hexadecimal, because many programs round a JSON number of 64 bits.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
struct StoredKey(u64);

impl TryFrom<String> for StoredKey {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        u64::from_str_radix(&text, 16).map(Self).map_err(|_| "a room is not a hexadecimal key")
    }
}

impl From<StoredKey> for String {
    fn from(StoredKey(key): StoredKey) -> Self {
        format!("{key:016x}")
    }
}

#[derive(Default, Serialize, Deserialize)]
struct StoredRooms {
    /// The oldest first.
    rooms: Vec<StoredKey>,
}

impl StoredRooms {
    fn into_keys(self) -> Vec<u64> {
        self.rooms.into_iter().map(|key| key.0).collect()
    }
}

impl Store {
    pub fn played_rooms(&self) -> Result<Vec<u64>, InputError> {
        Ok(self.load_versioned::<StoredRooms>(FILE)?.unwrap_or_default().into_keys())
    }

    /// Adds a room's key to those that any running copy of the program has stored.
    pub fn add_played_room(&self, key: u64) -> Result<(), StoreError> {
        self.update_versioned(FILE, |old: Option<StoredRooms>| {
            let mut rooms = old.unwrap_or_default().rooms;
            rooms.retain(|&room| room != StoredKey(key));
            rooms.push(StoredKey(key));
            rooms.drain(..rooms.len().saturating_sub(MAX_ROOMS));
            StoredRooms { rooms }
        })
        .map(drop)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rooms_add_up_without_repeats_until_the_oldest_are_forgotten() {
        let home = tempfile::tempdir().unwrap();
        let store = Store::at(home.path());
        for key in [u64::MAX, 7, 7, 8] {
            store.add_played_room(key).unwrap();
        }
        assert_eq!(store.played_rooms().unwrap(), [u64::MAX, 7, 8]);

        let full = StoredRooms { rooms: (0..MAX_ROOMS as u64).map(StoredKey).collect() };
        store.write_versioned(FILE, &full).unwrap();
        store.add_played_room(u64::MAX).unwrap();
        let kept = store.played_rooms().unwrap();
        assert_eq!((kept.len(), kept[0], kept[MAX_ROOMS - 1]), (MAX_ROOMS, 1, u64::MAX));
        assert!(std::fs::metadata(store.progress_folder().join(FILE)).unwrap().len() < 500_000);
    }
}
