//! JSON documents that carry a format version.

use serde::{Deserialize, Serialize};

use super::{InputError, Source};

/// The version that a document states, if it can be read at all.
pub fn version_of(text: &str) -> Option<u64> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    serde_json::from_str::<Versioned>(text).ok().map(|document| document.version)
}

/// Refuses a version above `newest` before it looks at anything else.
pub fn parse_versioned<'a, T: Deserialize<'a>>(source: &'a Source, newest: u32) -> Result<T, InputError> {
    if let Some(version) = version_of(&source.text).filter(|&version| version > newest.into()) {
        return Err(source.error(format!(
            "it has format version {version}, and this Treewright reads up to {newest}; upgrade Treewright to open it"
        )));
    }
    serde_json::from_str(&source.text).map_err(|error| source.error_at(error.line().max(1), cause(&error)))
}

/// The error's own words, without the position that serde appends.
pub fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let words = message.rsplit_once(" at line ").map_or(message.as_str(), |(words, _)| words);
    format!("the JSON is not as expected: {words}")
}

pub fn to_text(document: &impl Serialize) -> String {
    // Only a map with keys that are not strings can fail, and no document here has one.
    serde_json::to_string_pretty(document).unwrap_or_default() + "\n"
}
