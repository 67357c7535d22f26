//! File formats: `domain` reads and rewrites domain files, and `export` writes stories and gamebooks.

pub mod domain;
#[cfg(feature = "app")]
pub mod export;
