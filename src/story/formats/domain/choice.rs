//! Parses the braces of a text into slots, choices and plain braces. The caller says what a slot means.

use rustc_hash::FxHashMap;

use super::error::SyntaxError;
use crate::story::model::choice::{Alternative, Piece};

const MAX_DEPTH: usize = 8;
pub const MIN_WEIGHT: f64 = 0.001;
pub const MAX_WEIGHT: f64 = 1000.0;

/// What lies between a `{` and the `}` that matches it.
#[derive(Default)]
struct Braces {
    close: usize,
    /// The position of each `|` that is in no inner braces.
    bars: Vec<usize>,
    has_inner: bool,
}

struct Parser<'a, F> {
    text: &'a str,
    /// By the position of the `{`.
    braces: FxHashMap<usize, Braces>,
    slot: &'a F,
}

/// `slot` reads what is between the braces of a slot.
pub fn parse_pieces<S>(
    text: &str,
    slot: &impl Fn(&str) -> Result<S, SyntaxError>,
) -> Result<Vec<Piece<S>>, SyntaxError> {
    Parser { text, braces: matching_braces(text), slot }.pieces(0, text.len(), 0)
}

fn matching_braces(text: &str) -> FxHashMap<usize, Braces> {
    let (mut closed, mut open) = (FxHashMap::default(), Vec::<(usize, Braces)>::new());
    for (at, mark) in text.match_indices(['{', '|', '}']) {
        if let Some((_, around)) = open.last_mut() {
            around.has_inner |= mark == "{";
            around.bars.extend((mark == "|").then_some(at));
        }
        match mark {
            "{" => open.push((at, Braces::default())),
            "}" => closed.extend(open.pop().map(|(start, braces)| (start, Braces { close: at, ..braces }))),
            _ => {}
        }
    }
    closed
}

impl<S, F: Fn(&str) -> Result<S, SyntaxError>> Parser<'_, F> {
    /// The pieces from `start` to `end`, which lie inside `depth` choices.
    fn pieces(&self, mut start: usize, end: usize, depth: usize) -> Result<Vec<Piece<S>>, SyntaxError> {
        let (mut pieces, mut plain) = (Vec::new(), String::new());
        while let Some(offset) = self.text[start..end].find(['{', '}']) {
            let at = start + offset;
            let (rest, braces) = (&self.text[at..end], self.braces.get(&at));
            plain.push_str(&self.text[start..at]);
            let is_choice = braces.is_some_and(|braces| !braces.bars.is_empty());
            if depth == 0 && !is_choice && (rest.starts_with("{{") || rest.starts_with("}}")) {
                plain.push_str(&rest[..1]);
                start = at + 2;
                continue;
            }
            let unmatched =
                if rest.starts_with('{') { SyntaxError::UnclosedSlot } else { SyntaxError::UnopenedSlot };
            let braces = braces.ok_or(unmatched)?;
            pieces.extend((!plain.is_empty()).then(|| Piece::Text(std::mem::take(&mut plain))));
            pieces.push(self.slot_or_choice(at, braces, depth)?);
            start = braces.close + 1;
        }
        plain.push_str(&self.text[start..end]);
        pieces.extend((!plain.is_empty()).then_some(Piece::Text(plain)));
        Ok(pieces)
    }

    fn slot_or_choice(&self, open: usize, braces: &Braces, depth: usize) -> Result<Piece<S>, SyntaxError> {
        // A key may hold a `|`, so what names something is a slot even if it looks like a choice.
        match (!braces.has_inner).then(|| (self.slot)(&self.text[open + 1..braces.close])) {
            Some(Ok(slot)) => return Ok(Piece::Slot(slot)),
            Some(Err(error)) if braces.bars.is_empty() => return Err(error),
            None if braces.bars.is_empty() => return Err(SyntaxError::ChoiceOfOne),
            _ if depth == MAX_DEPTH => return Err(SyntaxError::ChoicesTooDeep(MAX_DEPTH)),
            _ => {}
        }
        let starts = [&open].into_iter().chain(&braces.bars).map(|at| at + 1);
        let alternative = |(start, &end): (usize, &usize)| {
            let (weight, length) = leading_weight(&self.text[start..end])?;
            Ok(Alternative { weight, pieces: self.pieces(start + length, end, depth + 1)? })
        };
        let ends = braces.bars.iter().chain([&braces.close]);
        starts.zip(ends).map(alternative).collect::<Result<_, _>>().map(Piece::Choice)
    }
}

/// The weight of an alternative such as `3:often`, and how many bytes it takes. `10:30` is a time of day.
fn leading_weight(text: &str) -> Result<(f64, usize), SyntaxError> {
    let is_digit = |letter: char| letter.is_ascii_digit();
    let written = text.split_once(':').filter(|(number, rest)| {
        number.chars().all(|letter| is_digit(letter) || letter == '.') && !rest.starts_with(is_digit)
    });
    match written.and_then(|(number, _)| Some((number.parse::<f64>().ok()?, number.len() + 1))) {
        Some((weight, _)) if !(MIN_WEIGHT..=MAX_WEIGHT).contains(&weight) => {
            Err(SyntaxError::WeightOutOfRange { low: MIN_WEIGHT, high: MAX_WEIGHT })
        }
        found => Ok(found.unwrap_or((1.0, 0))),
    }
}
