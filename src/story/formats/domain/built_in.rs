//! The domain files in `stories/`, which are embedded in the program.

use crate::input::{Source, ValueError, look_up};

pub const DEFAULT_DOMAIN: &str = "crime";

/// Each domain's name and text.
pub const BUILT_IN_DOMAINS: [(&str, &str); 4] = [
    (DEFAULT_DOMAIN, include_str!("../../../../stories/crime.toml")),
    ("crime-large", include_str!("../../../../stories/crime-large.toml")),
    ("detective", include_str!("../../../../stories/detective.toml")),
    ("fairy-tale", include_str!("../../../../stories/fairy-tale.toml")),
];

pub fn built_in_source(name: &str) -> Result<Source, ValueError> {
    let (name, text) =
        BUILT_IN_DOMAINS[look_up("built-in domain", name, BUILT_IN_DOMAINS.map(|(name, _)| name))?];
    Ok(Source::embedded(name, text))
}
