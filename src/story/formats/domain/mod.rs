//! The domain language, which is TOML with small formulas in its strings. `docs/domains.md` is its reference.
//!
//! - `load` is the entry point. It has `include` gather the files into a tree of `node`s, which know their
//!   lines, and `read` turn that into a domain. `facts` and `entities` read the declarations, `actions`
//!   the actions, and `intentions` the wants and threads.
//! - `extension` merges a file with the built-in domain that it extends, and `edit` changes a tree.
//! - `mystery` reads what makes a domain a mystery.
//! - `situation` and `draws` read what the seed draws.
//! - `entries` loops over a section, and `mistakes` collects what is wrong.
//! - `syntax`, `formula`, `conditions`, `template` and `choice` parse the strings, and `error` lists what can be
//!   wrong with one.
//! - `size` refuses a domain that would be too large to ground.
//! - `flatten` writes a merged tree as one text, and `write_settings` writes a story's settings in.
//! - `built_in` holds the domains that come with the program.

mod actions;
pub mod built_in;
mod choice;
mod conditions;
mod draws;
mod edit;
mod entities;
mod entries;
mod error;
pub mod extension;
mod facts;
mod flatten;
pub mod formula;
mod include;
mod intentions;
mod load;
mod mistakes;
mod mystery;
mod node;
mod play_rules;
mod read;
mod sight;
mod situation;
pub mod size;
mod syntax;
mod template;
#[cfg(any(feature = "app", test))]
pub mod write_settings;
