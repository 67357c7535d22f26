//! What a game is started from.

use crate::story::play::Game;
use crate::story::settings::Settings;
use crate::story::{Domain, Error};

#[derive(Clone)]
pub struct GameRequest {
    pub domain: Domain,
    pub settings: Settings,
    pub seed: u64,
    /// The user named the seed, and so means one game and not just any.
    pub is_seed_given: bool,
    /// A part, or an actor's key or name. `None` is the domain's first part.
    pub part: Option<String>,
    /// The choices that are made already, each counted from 0.
    pub choices: Vec<usize>,
}

impl GameRequest {
    pub(super) fn new(domain: Domain, settings: Settings, seed: u64) -> Self {
        Self { domain, settings, seed, is_seed_given: false, part: None, choices: Vec::new() }
    }

    /// The request for the same part in the same situation.
    pub(super) fn like(game: &Game) -> Self {
        let request = Self::new(game.domain().clone(), game.story().settings.clone(), game.story().seed);
        Self { part: Some(game.player_key().to_owned()), ..request }
    }

    pub(super) fn start(&self) -> Result<Game, Error> {
        let mut game = Game::start(&self.domain, &self.settings, self.seed, self.part.as_deref())?;
        self.choices.iter().try_for_each(|&choice| game.choose(choice))?;
        Ok(game)
    }
}
