//! What the program says about stories.

use super::Worded;
use crate::input::phrases::noun;
use crate::story::gamebook::Gamebook;
use crate::story::play::Game;
use crate::story::solution::{Flaw, Mystery};
use crate::story::{Error, Method, Story};

impl Worded for Error {}

/// Names each goal that the story does not meet in full, with how far it got.
pub fn unmet_goals(story: &Story) -> Option<String> {
    let unmet: Vec<String> = story
        .goals
        .iter()
        .filter(|result| result.met < result.wanted)
        .map(|result| format!("{} ({} of {})", result.goal, result.met, result.wanted))
        .collect();
    (!unmet.is_empty()).then(|| format!("goals not met: {}", unmet.join(", ")))
}

/// Names what the story raised and left open. The thesis's methods make no attempt to settle it, so for them
/// it is no shortfall.
pub fn open_threads(story: &Story) -> Option<String> {
    (!story.open_threads.is_empty() && !story.settings.method.is_thesis())
        .then(|| format!("left unsettled: {}", story.open_threads.join("; ")))
}

/// Says why a mystery is not fair. Only `hybrid` draws again for the sake of its pace, so for the other methods that
/// is no shortfall.
pub fn unfair_mystery(story: &Story) -> Option<String> {
    // A player may accuse before the clues are in, which is no fault of the mystery.
    let mystery = story.mystery.as_ref().filter(|_| story.settings.player.is_none())?;
    let counts = |flaw: &Flaw| *flaw == Flaw::Undecided || story.settings.method == Method::Hybrid;
    let counted: Vec<Flaw> = mystery.flaws.iter().copied().filter(counts).collect();
    (!counted.is_empty()).then(|| format!("no fair mystery was found: {}", flaws(mystery, &counted)))
}

pub fn flaws(mystery: &Mystery, flaws: &[Flaw]) -> String {
    let words = |flaw: &Flaw| match flaw {
        Flaw::Undecided if !mystery.left.contains(&mystery.culprit) => {
            "the told facts rule out the culprit".to_owned()
        }
        Flaw::Undecided => format!("the told facts leave {} as suspects", mystery.left.join(", ")),
        Flaw::EarlyClues => "too few suspects are left after the first third of the text".to_owned(),
        Flaw::EarlyReveal => "the reveal starts before the last 40% of the text".to_owned(),
    };
    flaws.iter().map(words).collect::<Vec<_>>().join("; ")
}

/// Names each action that was raised to 1 and is not in the story.
pub fn missing_actions(story: &Story) -> Option<String> {
    let missing = story.missing_actions();
    (!missing.is_empty())
        .then(|| format!("no story was found that meets the goals and has: {}", missing.join(", ")))
}

/// A score to three significant digits, since that of a long story is far below 0.001.
pub fn score(score: f64) -> String {
    match score {
        _ if score <= 0.0 || score >= 0.1 => format!("{score:.3}"),
        ..1e-6 => format!("{score:.2e}"),
        _ => format!("{score:.*}", (2.0 - score.log10().floor()) as usize),
    }
}

/// Says so if `exact` ended without a proof.
pub fn missing_proof(story: &Story) -> Option<String> {
    (story.settings.method == Method::Exact && story.proof.is_none())
        .then(|| "this is the best story found, and is not proved to be the best".to_owned())
}

/// The seed, the part and the size of a gamebook.
pub fn gamebook(book: &Gamebook) -> String {
    let part = book.player.as_ref().map_or(String::new(), |name| format!(", as {name}"));
    let counts = [(book.ways as usize, "way"), (book.passages.len(), "passage"), (book.endings(), "ending")];
    let [ways, passages, endings] = counts.map(|(count, name)| format!("{count} {}", noun(name, count)));
    format!("Seed {}{part}; {ways} through {passages}, with {endings}.", book.seed)
}

/// Says so if a gamebook has fewer ways through than were wanted.
pub fn missing_ways(book: &Gamebook, wanted: u64) -> Option<String> {
    (book.ways < wanted).then(|| {
        format!("found {} of {wanted} ways through; another --seed or --as may give more", book.ways)
    })
}

/// The seed, the part and the choices that give a game again.
pub fn game_so_far(game: &Game) -> String {
    let choices: Vec<String> = game.turns().iter().map(|turn| turn.choice.to_string()).collect();
    let chosen = if choices.is_empty() {
        "no choices yet".to_owned()
    } else {
        format!("choices {}", choices.join(","))
    };
    let next = if game.has_ended() { "The game has ended." } else { "To go on, add a number to --choose." };
    format!("Seed {}, as {}; {chosen}. {next}", game.story().seed, game.player_name())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_score_keeps_three_significant_digits() {
        assert_eq!(
            [1.0, 0.53, 0.0456, 0.001234, 0.000_012_36, 3.21e-9, 0.0].map(score),
            ["1.000", "0.530", "0.0456", "0.00123", "0.0000124", "3.21e-9", "0.000"]
        );
    }
}
