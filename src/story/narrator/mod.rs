//! The narrator: template-based natural language generation, from a plot's trace to prose.
//!
//! - `narration` is the entry point, and `cast` lists whom the finished text names.
//! - `frame` writes the title, the opening and the ending, and `scenes` the paragraphs between them. Both work
//!   through `teller`, which knows what the reader has been told.
//! - `passage` groups the events, and `introductions`, `lead_in` and `recall` supply the words before each.
//! - `chooser` picks among a domain's templates, and `slots` fills one in, which gives a `phrase`.
//! - `realiser` writes phrases out, with capitals and punctuation, and `syntax` reads their grammar.
//! - `pronouns` chooses between a name and a pronoun (referring expression generation).
//! - For a viewer, `retrospect` words what they learn after the fact. In a `game`, `second_person` makes each
//!   sentence agree with "you". `aside` fills in wordings that stand outside the story.

pub mod aside;
mod cast;
mod chooser;
mod frame;
mod game;
mod introductions;
mod lead_in;
pub mod narration;
mod passage;
mod phrase;
mod pronouns;
mod realiser;
mod recall;
mod retrospect;
mod reveal;
mod scenes;
mod second_person;
mod slots;
mod syntax;
mod teller;

pub use self::game::{GameSoFar, TurnStart};
