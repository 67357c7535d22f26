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

/// The earlier text of each domain that has been written anew for version 3.
const EARLIER_DOMAINS: [(&str, &str); 1] =
    [("detective", include_str!("../../../../stories/earlier/detective.toml"))];

macro_rules! embedded {
    ($($path:literal,)*) => { &[$(($path, include_str!(concat!("../../../../stories/", $path)))),*] };
}

/// The path in `stories/` and the text of each file that a built-in domain includes.
#[rustfmt::skip]
pub const PARTS: &[(&str, &str)] = embedded![
    // The parts of `crime`.
    "crime/world.toml",
    "crime/people.toml",
    "crime/premises.toml",
    "crime/ties.toml",
    "crime/wants.toml",
    "crime/trouble.toml",
    "crime/death.toml",
    "crime/cover-up.toml",
    "crime/discovery.toml",
    "crime/danger.toml",
    "crime/inquiry.toml",
    "crime/town.toml",
    "crime/goals.toml",
    "crime/endings.toml",
    "crime/play.toml",
    "crime/temptation.toml",
    "crime/guilt.toml",
    "crime/legwork.toml",
    "crime/peril.toml",

    // The parts of `detective`.
    "detective/world.toml",
    "detective/settings.toml",
    "detective/people.toml",
    "detective/secrets.toml",
    "detective/frame.toml",
    "detective/premises.toml",
    "detective/ties.toml",
    "detective/wants.toml",
    "detective/evening.toml",
    "detective/motives.toml",
    "detective/crime.toml",
    "detective/discovery.toml",
    "detective/inquiry.toml",
    "detective/timing.toml",
    "detective/clues.toml",
    "detective/weapons.toml",
    "detective/clues/build.toml",
    "detective/clues/gait.toml",
    "detective/clues/senses.toml",
    "detective/clues/air.toml",
    "detective/clues/hiding.toml",
    "detective/clues/appetite.toml",
    "detective/clues/learning.toml",
    "detective/clues/hands.toml",
    "detective/clues/nerves.toml",
    "detective/clues/skills.toml",
    "detective/clues/slips.toml",
    "detective/twists/false-time.toml",
    "detective/twists/planted.toml",
    "detective/twists/confession.toml",
    "detective/twists/lovers.toml",
    "detective/twists/break-in.toml",
    "detective/twists/second-death.toml",
    "detective/twists/slip.toml",
    "detective/twists/one-chair.toml",
    "detective/twists/bluffs.toml",
    "detective/asides.toml",
    "detective/reveal.toml",
    "detective/play.toml",
    "detective/endings.toml",

    // The parts of `fairy-tale`.
    "fairy-tale/world.toml",
    "fairy-tale/people.toml",
    "fairy-tale/things.toml",
    "fairy-tale/premises.toml",
    "fairy-tale/wants.toml",
    "fairy-tale/trouble.toml",
    "fairy-tale/road.toml",
    "fairy-tale/perils.toml",
    "fairy-tale/far.toml",
    "fairy-tale/home.toml",
    "fairy-tale/endings.toml",
    "fairy-tale/play.toml",
    "fairy-tale/play-setting-out.toml",
    "fairy-tale/play-perils.toml",
    "fairy-tale/play-far.toml",
    "fairy-tale/play-home.toml",
    "fairy-tale/play-villain.toml",
];

pub fn built_in_index(name: &str) -> Result<usize, ValueError> {
    look_up("built-in domain", name, BUILT_IN_DOMAINS.map(|(name, _)| name))
}

/// The main file of a built-in domain.
pub fn built_in_source(name: &str) -> Result<Source, ValueError> {
    let (name, text) = BUILT_IN_DOMAINS[built_in_index(name)?];
    Ok(Source::embedded(name, text))
}

/// What a built-in domain was before version 3, if it has been written anew since.
pub fn earlier_source(name: &str) -> Option<Source> {
    EARLIER_DOMAINS.iter().find(|(known, _)| *known == name).map(|(name, text)| Source::embedded(name, text))
}

pub fn built_in_part(path: &str) -> Option<Source> {
    PARTS.iter().find(|(known, _)| *known == path).map(|(path, text)| Source::embedded(path, text))
}

#[cfg(feature = "app")]
pub fn has_parts(name: &str) -> bool {
    PARTS.iter().any(|(path, _)| path.split('/').next() == Some(name))
}
