//! Learns a story domain from books (thesis 5.8). `request` runs these steps in order:
//!
//! - `text` turns books into tokens, and finds the mentions of nouns and names.
//! - `classify` gives each of those words a probability for each `category`: person, item, place or other.
//! - `cast` picks the best words of each category, and derives believabilities from what they are seen doing.
//! - `write` makes a domain file of the cast.

pub mod cast;
mod category;
pub mod classify;
mod error;
pub mod request;
#[cfg(test)]
mod tests;
pub mod text;
mod write;
