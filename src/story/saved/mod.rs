//! Reads a story back from its JSON, for the library, the reader screen and `regenerate`.
//!
//! A file may have been edited, so its figures are not trusted: `read` replays the events, and `proof` checks
//! a claim that the story is the best possible.

pub mod proof;
pub mod read;
