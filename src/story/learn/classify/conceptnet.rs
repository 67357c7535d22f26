//! The thesis's prior (Algorithm 6), counted from the edges of a ConceptNet file, which is read as a stream.

use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use rustc_hash::FxHashMap;

use crate::anytime::Stop;
use crate::input::{InputError, Source};
use crate::story::learn::category::{Distribution, ITEM, OTHER, PERSON, PLACE, normalised};
use crate::story::learn::text::mentions::Mentions;
use crate::story::learn::text::tokens::TokenisedText;

/// The file is decoded in blocks of about this many bytes, which is also the longest line.
const BLOCK: usize = 1 << 20;
/// This many lines of titles or headings may come before the first edge.
const MAX_HEADINGS: usize = 10;
const NO_EDGE: &str =
    "expected a ConceptNet edge: /r/Relation, a start and an end, with tabs or commas between";
/// `c` of Algorithm 6.
const REGULARISATION: f64 = 0.5;
/// ConceptNet says that many things besides people are `CapableOf` something, so that edge counts for less.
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

/// The length of the part of a block that is whole lines. In UTF-16 a line end is two bytes, at an even
/// offset.
fn whole_lines(block: &[u8]) -> Option<usize> {
    let width = if block.contains(&0) { 2 } else { 1 };
    [b'\n', b'\r'].into_iter().find_map(|end| {
        let is_end = |unit: &[u8]| unit == [end] || unit == [end, 0] || unit == [0, end];
        block.chunks_exact(width).rposition(is_end).map(|unit| (unit + 1) * width)
    })
}

/// Calls `visit` with each line and its number, without holding the file, which may be 10 GB.
fn for_each_line(
    path: &Path,
    stop: &Stop,
    mut visit: impl FnMut(usize, &str) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let name = path.display().to_string();
    let unreadable = |error: io::Error| match error.kind() {
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData | io::ErrorKind::UnexpectedEof => {
            InputError::new(&name, None, "the gzip file is damaged or cut short; fetch it again")
        }
        _ => InputError::from_io(&name, &error),
    };
    let mut reader = open(path).map_err(unreadable)?;
    let (mut block, mut number) = (Vec::new(), 0);
    while !stop.is_requested() {
        let is_last = reader.by_ref().take(BLOCK as u64).read_to_end(&mut block).map_err(unreadable)? < BLOCK;
        let length = if is_last { Some(block.len()) } else { whole_lines(&block) };
        let length = length.ok_or_else(|| InputError::new(&name, Some(number + 1), NO_EDGE))?;
        for line in Source::from_bytes(&name, &block[..length])?.text.lines() {
            number += 1;
            visit(number, line)?;
        }
        if is_last {
            break;
        }
        block.drain(..length);
    }
    Ok(())
}

/// The relation and its two concepts, from the official five columns or an extract's four. A
/// spreadsheet may have saved them with commas or semicolons between, and in quotes.
fn edge(line: &str) -> Option<[&str; 3]> {
    let separator = ['\t', ';', ','].into_iter().find(|&separator| {
        line.split(separator).skip(1).any(|field| field.trim_start_matches([' ', '"']).starts_with("/c/"))
    })?;
    let mut is_quoted = false;
    let fields = line.split(|letter| {
        is_quoted ^= letter == '"';
        letter == separator && !is_quoted
    });
    let mut fields = fields
        .map(|field| field.trim_matches(|letter: char| letter == '"' || letter.is_whitespace()))
        .skip_while(|field| !field.starts_with("/r/"));
    Some([fields.next()?.strip_prefix("/r/")?, fields.next()?, fields.next()?])
}

/// The word of an English concept, such as `pistol` in `/c/en/pistol/n`.
fn english(concept: &str) -> Option<&str> {
    concept.strip_prefix("/c/en/")?.split('/').next()
}

/// Replaces the priors of the words that the file has edges for. The others keep theirs.
pub fn replace_priors(
    path: &Path,
    text: &TokenisedText<'_>,
    mentions: &Mentions,
    priors: &mut [Distribution],
    stop: &Stop,
) -> Result<(), InputError> {
    let name = path.display().to_string();
    let mut counts: FxHashMap<&str, Distribution> =
        mentions.lexemes.iter().map(|lexeme| (text.spelling(lexeme.word), [0.0; 4])).collect();
    let (mut edges, mut first_heading) = (0, None);
    let no_edge = |number| InputError::new(&name, Some(number), NO_EDGE);
    for_each_line(path, stop, |number, line| {
        let Some([relation, start, end]) = edge(line) else {
            if !line.contains(char::is_alphanumeric) {
                return Ok(());
            }
            if edges > 0 || line.contains("/c/") {
                return Err(no_edge(number));
            }
            let first = *first_heading.get_or_insert(number);
            return if number - first < MAX_HEADINGS { Ok(()) } else { Err(no_edge(first)) };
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
            _ => return Ok(()),
        };
        if let Some(counts) = english(word).and_then(|word| counts.get_mut(word)) {
            counts[category] += weight;
        }
        Ok(())
    })?;
    if edges == 0 && !stop.is_requested() {
        return Err(first_heading
            .map_or_else(|| InputError::new(&name, None, "it holds no ConceptNet edge"), no_edge));
    }
    for (lexeme, prior) in mentions.lexemes.iter().zip(priors) {
        let counts = counts[text.spelling(lexeme.word)];
        if counts != [0.0; 4] {
            *prior = normalised(counts.map(|count| count + REGULARISATION));
        }
    }
    Ok(())
}
