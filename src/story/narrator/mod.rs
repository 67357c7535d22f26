//! The narrator: template-based natural language generation, from a plot's trace to prose.
//!
//! - `narration` is the entry point.
//! - `frame` writes the title, the opening and the ending, and `scenes` the paragraphs between them.
//! - `chooser` picks among a domain's templates, and `slots` says what their slots stand for.
//! - `realiser` fills in a template, with capitals and punctuation.
//! - `pronouns` chooses between a name and a pronoun (referring expression generation).

mod chooser;
mod frame;
pub mod narration;
mod pronouns;
mod realiser;
mod scenes;
mod slots;
