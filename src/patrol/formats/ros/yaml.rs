//! The top-level keys of a YAML file, with their values as text.
//!
//! Nav2 accepts a number in quotes, and uses the first of two equal keys; a serde reader refuses both.
//! Reading the parser's events directly accepts what Nav2 does, and gives every value its line.

use std::collections::HashMap;

use serde_saphyr::granit_parser::{Event, Parser};

use crate::input::{InputError, Source};

pub struct Entry {
    /// In lower case.
    pub key: String,
    pub line: usize,
    /// The value, or each value of a list.
    pub values: Vec<String>,
}

/// The entries of the first document, in the file's order. An alias of a single value is expanded, but not
/// one of a list.
pub fn entries(source: &Source) -> Result<Vec<Entry>, InputError> {
    const FORM: &str = "each line must be `key: value`, with no indent, and with brackets and quotes closed";
    let (mut entries, mut anchors) = (Vec::<Entry>::new(), HashMap::new());
    let (mut depth, mut awaits_key) = (0, true);
    for event in Parser::new_from_str(&source.text) {
        let (event, span) = event.map_err(|error| {
            source.error_at(error.marker().line().max(1), format!("the YAML cannot be read here; {FORM}"))
        })?;
        let line = span.start.line();
        let text = match event {
            Event::Scalar { value, anchor_id, .. } => {
                anchors.insert(anchor_id, value.clone());
                value
            }
            Event::Alias { anchor_id, .. } => anchors.get(&anchor_id).cloned().unwrap_or_default(),
            Event::MappingStart { .. } | Event::SequenceStart { .. } => {
                depth += 1;
                continue;
            }
            Event::MappingEnd { .. } | Event::SequenceEnd { .. } => {
                depth -= 1;
                awaits_key = depth == 1;
                continue;
            }
            Event::DocumentEnd { .. } => break,
            _ => continue,
        };
        match entries.last_mut() {
            Some(entry) if depth > 1 || !awaits_key => entry.values.push(text.trim().to_owned()),
            _ if depth == 1 => {
                entries.push(Entry { key: text.trim().to_lowercase(), line, values: Vec::new() })
            }
            _ => return Err(source.error_at(line, FORM)),
        }
        awaits_key ^= depth == 1;
    }
    Ok(entries)
}
