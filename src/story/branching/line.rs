//! Plays one choice, and then the director's suggestions until the game ends or reaches a known world.

use crate::anytime::Stop;
use crate::story::Error;
use crate::story::play::Game;

/// One choice, and the game after it.
pub struct Step {
    pub option: usize,
    pub game: Game,
}

pub struct Line {
    pub steps: Vec<Step>,
    /// If the last turn decides the verdict, as an accusation does, these are its other ways to end the game.
    /// A book that left some out would give the answer away.
    pub other_endings: Vec<Step>,
}

impl Step {
    fn take(from: &Game, option: usize) -> Result<Self, Error> {
        let mut game = from.clone();
        game.choose(option)?;
        Ok(Self { option, game })
    }

    fn verdict(&self) -> Option<(&str, bool)> {
        self.game.outcome().map(|outcome| (outcome.text.as_str(), outcome.is_good))
    }
}

impl Line {
    /// `is_known` is asked about the `state_key` of each world. Gives `None` if it was stopped.
    pub fn play(
        from: &Game,
        option: usize,
        keeps_decision: bool,
        is_known: &dyn Fn(u64) -> bool,
        stop: &Stop,
    ) -> Result<Option<Self>, Error> {
        let mut steps: Vec<Step> = Vec::new();
        let mut last = Step::take(from, option)?;
        while !last.game.has_ended() && !is_known(last.game.state_key()) {
            if stop.is_requested() {
                return Ok(None);
            }
            let next = Step::take(&last.game, last.game.suggested())?;
            steps.push(std::mem::replace(&mut last, next));
        }
        let before = steps.last().map_or(from, |step| &step.game);
        let other_endings =
            if keeps_decision && last.game.has_ended() { other_endings(before, &last)? } else { Vec::new() };
        steps.push(last);
        Ok(Some(Self { steps, other_endings }))
    }
}

/// The other options of `game` that end it at once, if one of them has another verdict than `taken`.
fn other_endings(game: &Game, taken: &Step) -> Result<Vec<Step>, Error> {
    let mut endings = Vec::new();
    for option in (0..game.choices().len()).filter(|&option| option != taken.option) {
        endings.extend(Some(Step::take(game, option)?).filter(|step| step.game.has_ended()));
    }
    if endings.iter().all(|step| step.verdict() == taken.verdict()) {
        endings.clear();
    }
    Ok(endings)
}
