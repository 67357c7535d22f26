//! Text processing, from files to mentions.
//!
//! - `book` reads the files, and `tokens` splits them into sentences and tokens.
//! - `grammar` and `lexicon` say what is known of a word before any book is read.
//! - `mentions` finds the nouns and names, and `coreference` groups those that refer to the same thing.

pub mod book;
pub mod coreference;
pub mod grammar;
pub mod lexicon;
pub mod mentions;
pub mod tokens;
