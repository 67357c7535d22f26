//! Recognises what a level demands of its player, such as filling the goals in order or parking a box.
//!
//! - `reader`: the definition of each idea, and the ideas that one solution shows.
//! - `history`: what the definitions need to know of the pushes so far.
//! - `proof`: the search for a solution that avoids an idea.

mod history;
mod proof;
mod reader;
#[cfg(test)]
mod tests;

#[cfg(feature = "app")]
pub(crate) use self::proof::{Among, idea_ahead, unavoidable};
pub(crate) use self::proof::{demanded, main_idea};
pub(crate) use self::reader::shown;
pub(crate) use crate::sokoban::model::idea::{Idea, Ideas};
