//! x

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
