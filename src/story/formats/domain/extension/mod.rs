//! Extending a built-in domain, in such a way that a file keeps its meaning as the built-in domain grows.
//!
//! - `merge` is the entry point.
//! - `released` knows which keys a built-in domain had in the earlier versions.
//! - `clashes` finds the newer names that a file defines for itself, and `rename` moves them out of its way.
//! - `draws` keeps the seed from redrawing what the file relies on.
//! - `prune` drops what the file has made unreadable in the built-in domain.

mod clashes;
mod draws;
pub mod merge;
pub mod prune;
pub mod released;
mod rename;

/// The sections that declare entities, each with its kind.
const ENTITY_SECTIONS: [(&str, &str); 3] = [("places", "place"), ("actors", "actor"), ("items", "item")];
/// The top-level tables whose keys are those of the language, and not the names of entries.
const RULE_TABLES: [&str; 2] = ["play", "mystery"];
