//! Damaged copies of a text, for testing readers.

use rand::rngs::Xoshiro256PlusPlus;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};

const AWKWARD: [&str; 20] = [
    "",
    "0",
    "-1",
    "1e308",
    "nan",
    "inf",
    "99999999999999999999",
    "4294967295",
    "0.5",
    "\n",
    "\"",
    ",",
    ";",
    ":",
    "[",
    "{",
    "#",
    "é",
    "null",
    "\u{1b}",
];

/// `TREEWRIGHT_FUZZ=100` runs a hundred times the usual number of cases.
pub fn fuzz_factor() -> u64 {
    std::env::var("TREEWRIGHT_FUZZ").ok().and_then(|factor| factor.parse().ok()).unwrap_or(1)
}

pub fn mutations(text: &str, usual_count: u64) -> impl Iterator<Item = String> {
    (0..usual_count * fuzz_factor()).map(move |seed| mutated(text, seed))
}

/// `text` with a few of its words and marks dropped, repeated or replaced, or cut short.
pub fn mutated(text: &str, seed: u64) -> String {
    let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
    let is_mark = |letter: char| !letter.is_alphanumeric();
    let halves = text
        .split_inclusive(is_mark)
        .flat_map(|piece| <[&str; 2]>::from(piece.split_at(piece.find(is_mark).unwrap_or(0))));
    let mut pieces: Vec<&str> = halves.filter(|piece| !piece.is_empty()).collect();
    for _ in 0..rng.random_range(1..4) {
        let at = rng.random_range(0..pieces.len());
        match rng.random_range(0..12) {
            0 => pieces.truncate(at + 1),
            1..4 => pieces[at] = pieces.choose(&mut rng).unwrap(),
            4 => pieces.insert(at, pieces[at]),
            _ => pieces[at] = AWKWARD.choose(&mut rng).unwrap(),
        }
    }
    pieces.concat()
}
