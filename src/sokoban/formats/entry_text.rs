//! The parts of a pack's entry that the writers need, in one shape for valid and invalid levels.

use crate::sokoban::model::level::{Level, OtherFields, Snapshot};
use crate::sokoban::model::pack::PackEntry;

/// The texts of one level. Its `snapshots` include its solution.
pub struct EntryText<'a> {
    pub title: &'a str,
    pub author: &'a str,
    pub notes: &'a str,
    pub rows: Vec<String>,
    pub snapshots: Vec<Snapshot>,
    pub other_fields: &'a OtherFields,
}

impl<'a> EntryText<'a> {
    pub fn of(entry: &'a PackEntry) -> Self {
        match entry {
            Ok(level) => Self::of_level(level),
            Err(invalid) => Self {
                title: &invalid.title,
                author: &invalid.author,
                notes: &invalid.notes,
                rows: invalid.rows.clone(),
                snapshots: invalid.snapshots.clone(),
                other_fields: &invalid.other_fields,
            },
        }
    }

    pub fn of_level(level: &'a Level) -> Self {
        Self {
            title: &level.title,
            author: &level.author,
            notes: &level.notes,
            rows: level.board.rows(),
            snapshots: level.snapshots_and_solution(),
            other_fields: &level.other_fields,
        }
    }
}
