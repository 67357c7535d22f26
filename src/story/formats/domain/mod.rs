//! The domain language, which is TOML with small formulas in its strings. `docs/domains.md` is its reference.
//!
//! - `read` is the entry point. It reads actions, goals and backstories, and `entities` reads the
//!   declarations.
//! - `node` is the TOML tree with line numbers.
//! - `formula` and `template` parse the strings, and `error` lists what can be wrong with one.
//! - `size` refuses a domain that would be too large to ground.
//! - `flatten` merges a file with the one that it extends, and `write_settings` writes a story's settings in.
//! - `built_in` holds the domains that come with the program.

mod actions;
pub mod built_in;
mod entities;
mod error;
mod facts;
mod flatten;
pub mod formula;
mod intentions;
mod node;
mod read;
mod situation;
mod size;
mod template;
#[cfg(any(feature = "app", test))]
pub mod write_settings;
