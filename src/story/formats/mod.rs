//! File formats: `domain` reads and rewrites domain files, and `export` writes a story as text, Markdown,
//! Twee or JSON.

pub mod domain;
#[cfg(feature = "app")]
pub mod export;
