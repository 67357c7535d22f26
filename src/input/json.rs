//! JSON documents that carry a format version.

use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::{InputError, Source, plain_words};

/// The version that a document states, if it can be read at all.
pub fn version_of(text: &str) -> Option<u64> {
    #[derive(Deserialize)]
    struct Versioned {
        version: u64,
    }
    serde_json::from_str::<Versioned>(text).ok().map(|document| document.version)
}

/// Whether the text is an object with this field.
pub fn has_field(text: &str, field: &str) -> bool {
    let fields = serde_json::from_str::<std::collections::HashMap<String, serde::de::IgnoredAny>>(text);
    fields.is_ok_and(|fields| fields.contains_key(field))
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

/// The error in plain words, without the position that serde appends.
pub fn cause(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let words = message.rsplit_once(" at line ").map_or(message.as_str(), |(words, _)| words);
    format!("the JSON is not as expected: {}", plain_words(words))
}

/// A short digest of results, such as proofs, that would take too long to check each time a file is read.
/// If someone edits one of them, the digest no longer matches, and the reader checks them after all.
pub fn checksum(values: impl IntoIterator<Item = serde_json::Value>) -> String {
    let mut checksum = Checksum::default();
    values.into_iter().for_each(|value| checksum.add(&value));
    checksum.finish()
}

/// A `checksum` of values that come one at a time.
#[derive(Default)]
pub struct Checksum(Sha256);

impl Checksum {
    pub fn add(&mut self, value: &serde_json::Value) {
        self.0.update(value.to_string());
    }

    pub fn finish(self) -> String {
        self.0.finalize()[..8].iter().map(|byte| format!("{byte:02x}")).collect()
    }
}

pub fn to_text(document: &impl Serialize) -> String {
    // Only a map with keys that are not strings can fail, and no document here has one.
    with_numbers_in_rows(&serde_json::to_string_pretty(document).unwrap_or_default())
}

/// Puts each list of plain numbers on one line, so that a route does not take thousands.
fn with_numbers_in_rows(pretty: &str) -> String {
    let mut text = String::with_capacity(pretty.len());
    let mut lines = pretty.lines();
    while let Some(line) = lines.next() {
        text += line;
        if line.ends_with('[') {
            let mut ahead = lines.clone();
            let is_number =
                |line: &str| line.starts_with(|first: char| first.is_ascii_digit() || first == '-');
            let mut numbers = Vec::new();
            let after = ahead.by_ref().map(str::trim_start).find(|line| {
                numbers.extend(is_number(line).then_some(*line));
                !is_number(line)
            });
            if let Some(end) = after.filter(|line| line.starts_with(']')) {
                text += &(numbers.join(" ") + end);
                lines = ahead;
            }
        }
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    use serde_json::{Value, json};

    #[test]
    fn lists_of_numbers_take_one_line_and_the_document_stays_the_same() {
        let document = json!({"a": [[1, -2.5], [], [3, "x ["]], "b": ["1", "]"]});
        let text = super::to_text(&document);
        assert!(text.contains("[1, -2.5],\n"), "{text}");
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), document);
    }
}
