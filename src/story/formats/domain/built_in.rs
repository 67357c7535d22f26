//! The domains that the program carries.

use crate::input::Source;

pub const DEFAULT_DOMAIN: &str = "crime";

pub const BUILT_IN: [(&str, &str); 4] = [
    (DEFAULT_DOMAIN, include_str!("../../../stories/crime.toml")),
    ("crime-large", include_str!("../../../stories/crime-large.toml")),
    ("detective", include_str!("../../../stories/detective.toml")),
    ("fairy-tale", include_str!("../../../stories/fairy-tale.toml")),
];

pub fn built_in(name: &str) -> Result<Source, String> {
    let (name, text) =
        BUILT_IN[crate::input::look_up("built-in domain", name, BUILT_IN.map(|(name, _)| name))?];
    Ok(Source::embedded(name, text))
}
