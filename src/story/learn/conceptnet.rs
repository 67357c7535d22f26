//! The thesis's prior (Algorithm 6), counted from a ConceptNet file as it streams past.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use rustc_hash::FxHashMap;

use super::mentions::Mentions;
use super::text::Text;
use super::{Chances, ITEM, OTHER, PERSON, PLACE, normalised};
use crate::input::InputError;
use crate::search::Stop;

const LONGEST_LINE: u64 = 1 << 20;
/// `c` of Algorithm 6.
const REGULARISATION: f64 = 0.5;
/// Things are said to be capable of much, so that counts for less.
const CAPABLE_WEIGHT: f64 = 0.3;

fn open(path: &Path) -> io::Result<Box<dyn BufRead>> {
    let mut file = BufReader::new(std::fs::File::open(path)?);
    let is_packed = file.fill_buf()?.starts_with(&[0x1f, 0x8b]);
    Ok(if is_packed {
        Box::new(BufReader::new(flate2::bufread::MultiGzDecoder::new(file)))
    } else {
        Box::new(file)
    })
}

/// The relation and its two concepts, from the official five columns or an extract's four.
fn edge(line: &str) -> Option<[&str; 3]> {
    let mut fields =
        line.trim_start_matches('\u{feff}').split('\t').skip_while(|field| field.starts_with("/a/"));
    Some([fields.next()?.strip_prefix("/r/")?, fields.next()?, fields.next()?.trim_end()])
}

fn english(concept: &str) -> Option<&str> {
    concept.strip_prefix("/c/en/")?.split('/').next()
}

/// Words that the file says nothing of keep the prior that they have.
pub fn replace_priors(
    path: &Path,
    text: &Text<'_>,
    mentions: &Mentions,
    priors: &mut [Chances],
    stop: &Stop,
) -> Result<(), InputError> {
    let name = path.display().to_string();
    let mut counts: FxHashMap<&str, Chances> =
        mentions.terms.iter().map(|term| (text.spelling(term.word), [0.0; 4])).collect();
    let mut reader = open(path).map_err(|error| InputError::from_io(&name, &error))?;
    let (mut bytes, mut edges) = (Vec::new(), 0);
    for number in (1..).take_while(|_| !stop.is_requested()) {
        bytes.clear();
        if reader
            .by_ref()
            .take(LONGEST_LINE)
            .read_until(b'\n', &mut bytes)
            .map_err(|error| InputError::from_io(&name, &error))?
            == 0
        {
            break;
        }
        let line = String::from_utf8_lossy(&bytes);
        let Some([relation, start, end]) = edge(&line) else {
            // A header row is passed over.
            if line.trim().is_empty() || number == 1 && line.contains('\t') {
                continue;
            }
            return Err(InputError::new(
                &name,
                Some(number),
                "expected a ConceptNet edge: /r/Relation, a start and an end, with tabs between",
            ));
        };
        edges += 1;
        let (word, category, weight) = match (relation, english(end)) {
            ("IsA", Some("person" | "human" | "man" | "woman")) | ("Desires", _) => (start, PERSON, 1.0),
            ("CapableOf", _) => (start, PERSON, CAPABLE_WEIGHT),
            ("UsedFor" | "MadeOf" | "ReceivesAction", _) => (start, ITEM, 1.0),
            ("AtLocation", _) => (end, PLACE, 1.0),
            ("Causes" | "HasSubevent" | "HasPrerequisite" | "MotivatedByGoal" | "MannerOf", _) => {
                (start, OTHER, 1.0)
            }
            _ => continue,
        };
        if let Some(counts) = english(word).and_then(|word| counts.get_mut(word)) {
            counts[category] += weight;
        }
    }
    if edges == 0 && !stop.is_requested() {
        return Err(InputError::new(&name, None, "it holds no ConceptNet edge"));
    }
    for (term, prior) in mentions.terms.iter().zip(priors) {
        let counts = counts[text.spelling(term.word)];
        if counts != [0.0; 4] {
            *prior = normalised(counts.map(|count| count + REGULARISATION));
        }
    }
    Ok(())
}
