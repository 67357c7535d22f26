//! The sentences in which the command line and the screens report errors, warnings and shortfalls.
//!
//! The domains return these as data and know nothing of flags or keys. Both front ends word them here, so
//! that they say the same thing.

pub mod allocation;
pub mod domain_warnings;
pub mod generator;
pub mod ideas;
pub mod patrol;
pub mod sokoban;
pub mod story;

use std::fmt::Display;

use crate::store::OpenError;

/// An error as the program words it. That is its `Display` text, unless a flag would put it right.
pub trait Worded: Display {
    fn worded(&self) -> String {
        self.to_string()
    }
}

impl<E: Worded> Worded for OpenError<E> {
    fn worded(&self) -> String {
        match self {
            Self::Store(error) => error.to_string(),
            Self::Content(error) => error.worded(),
        }
    }
}
