//! Reading and writing level files.
//!
//! - `read`, `write`: the entry points, which pick a reader or a writer by `format`.
//! - `text_reader`, `text_writer`: XSB and .sok. They rely on `lines`, `notes` and `credit` to tell boards,
//!   titles, moves and prose apart.
//! - `slc`: the XML format.
//! - `json`: Treewright's own JSON and JSON Lines, with its `checksum` and its lenient `number`s.
//! - `level_id`: one board as a short word that can be shared.
//! - `built_in`: the packs that are embedded in the library.
//! - `pack_builder`: what all the readers share. `entry_text`: what all the writers share.
//! - `omissions`: what each format cannot hold.

pub(crate) mod built_in;
mod checksum;
mod credit;
mod entry_text;
pub(crate) mod format;
pub(crate) mod json;
pub(crate) mod level_id;
mod lines;
mod notes;
pub(crate) mod number;
pub(crate) mod omissions;
mod pack_builder;
pub(crate) mod read;
mod slc;
#[cfg(test)]
mod tests;
mod text_reader;
mod text_writer;
pub(crate) mod write;
