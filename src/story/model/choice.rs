//! Text with slots and nested, weighted choices, such as `{who} {sighed|swore{ softly|}}.` `S` is what a slot
//! refers to.

use rand::RngExt;

use crate::random::Rng;

#[derive(Clone, Debug, PartialEq)]
pub enum Piece<S> {
    Text(String),
    Slot(S),
    /// It has at least two alternatives.
    Choice(Vec<Alternative<S>>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Alternative<S> {
    pub weight: f64,
    pub pieces: Vec<Piece<S>>,
}

/// A piece of a text whose choices have been made.
#[derive(Clone, Debug, PartialEq)]
pub enum Part<S> {
    Text(String),
    Slot(S),
}

/// Makes every choice with `choose`.
pub fn expand<'p, S: Clone>(
    pieces: &'p [Piece<S>],
    choose: &mut impl FnMut(&'p [Alternative<S>]) -> Option<&'p Alternative<S>>,
) -> Vec<Part<S>> {
    let mut parts = Vec::new();
    for piece in pieces {
        match piece {
            Piece::Text(text) => append(&mut parts, Part::Text(text.clone())),
            Piece::Slot(slot) => parts.push(Part::Slot(slot.clone())),
            Piece::Choice(choice) => {
                let chosen = choose(choice).map_or(Vec::new(), |chosen| expand(&chosen.pieces, choose));
                chosen.into_iter().for_each(|part| append(&mut parts, part));
            }
        }
    }
    parts
}

/// Adds a part, and joins it to the text before. An empty alternative between the two leaves no stray space.
pub fn append<S>(parts: &mut Vec<Part<S>>, part: Part<S>) {
    match (parts.last_mut(), part) {
        (Some(Part::Text(before)), Part::Text(text)) => {
            if before.ends_with(' ') && text.starts_with([' ', ',', '.', ';', ':', '!', '?']) {
                before.pop();
            }
            before.push_str(&text);
        }
        (_, Part::Text(text)) if text.is_empty() => {}
        (_, part) => parts.push(part),
    }
}

/// One of `choices`, each with a chance in proportion to its weight.
pub fn weighted<T>(
    choices: impl IntoIterator<Item = T>,
    weight: impl Fn(&T) -> f64,
    rng: &mut Rng,
) -> Option<T> {
    let mut choices: Vec<T> = choices.into_iter().collect();
    let mut left = rng.random::<f64>() * choices.iter().map(&weight).sum::<f64>();
    let reached = choices.iter().position(|choice| {
        left -= weight(choice);
        left < 0.0
    });
    reached.or(choices.len().checked_sub(1)).map(|index| choices.swap_remove(index))
}
