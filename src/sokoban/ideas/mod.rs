//! Recognises what a level demands of its player, such as filling the goals in order or parking a box.
//!
//! - `reader`: the definition of each idea, and the ideas that one solution shows.
//! - `history`: what the definitions need to know of the pushes so far.
//! - `proof`: the search for a solution that avoids an idea.

mod history;
mod proof;
mod reader;
#[cfg(all(test, feature = "app"))]
mod tests;

pub(crate) use self::proof::demanded;
#[cfg(feature = "app")]
pub(crate) use self::proof::{Among, idea_ahead, main_idea, unavoidable};
pub(crate) use self::reader::shown;
pub(crate) use crate::sokoban::model::idea::{Idea, Ideas};
