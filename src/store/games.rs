//! Saved games of a story. Each has one file in the library, which is replaced after every choice.

use std::fs;
use std::path::Path;

use serde::Deserialize;
use sha2::{Digest, Sha256};

use super::files::{self, IfExists};
use super::{ContentKind, Store, StoreError};
use crate::input::{InputError, Source, json, printable, single_line};
use crate::story::play::Game;
use crate::story::settings::Settings;
use crate::story::{Domain, Story};

type Fingerprint = [u8; 32];

fn fingerprint(content: impl AsRef<[u8]>) -> Fingerprint {
    Sha256::digest(content).into()
}

/// A game's name in the library, and what this program last read or wrote there.
#[derive(Clone)]
pub struct GameSlot {
    pub name: String,
    content: Fingerprint,
}

pub struct StoredGame {
    pub game: Game,
    /// `None` if it is not in the library.
    pub slot: Option<GameSlot>,
}

pub enum GameOrDomain {
    Game(Box<StoredGame>),
    Domain(Domain),
}

/// What a list shows of a game. It is read without loading the game's domain or replaying its events.
#[derive(Deserialize)]
pub struct GameSummary {
    pub title: String,
    pub seed: u64,
    /// The name of the domain's file.
    pub domain: String,
    pub player_name: String,
    #[serde(rename = "ended")]
    pub has_ended: bool,
    pub turns: Vec<TurnSummary>,
    scenes: Vec<SceneSummary>,
    settings: Settings,
    #[serde(rename = "domain_text", deserialize_with = "fingerprint_of_text")]
    domain_fingerprint: Fingerprint,
}

#[derive(Deserialize)]
pub struct TurnSummary {
    pub choice: usize,
    pub text: String,
}

#[derive(Deserialize)]
struct SceneSummary {
    text: String,
}

fn fingerprint_of_text<'de, D: serde::Deserializer<'de>>(text: D) -> Result<Fingerprint, D::Error> {
    String::deserialize(text).map(fingerprint)
}

impl GameSummary {
    fn from_source(source: &Source) -> Result<Self, InputError> {
        let mut summary: Self = json::parse_versioned(source, Story::VERSION)?;
        let choices = summary.turns.iter_mut().map(|turn| &mut turn.text);
        for text in
            [&mut summary.title, &mut summary.domain, &mut summary.player_name].into_iter().chain(choices)
        {
            *text = single_line(text);
        }
        Ok(summary)
    }

    /// The paragraph that the player read last.
    pub fn last_scene(&self) -> String {
        self.scenes
            .iter()
            .rfind(|scene| !scene.text.is_empty())
            .map_or(String::new(), |it| printable(&it.text))
    }

    /// Whether this game has the domain, settings, seed and part of `game`, and began with its choices.
    fn continues(&self, game: &Game) -> bool {
        let (story, choices) = (game.story(), self.turns.iter().map(|turn| turn.choice));
        (self.seed, &self.settings) == (story.seed, &story.settings)
            && choices.take(game.turns().len()).eq(game.turns().iter().map(|turn| turn.choice))
            && self.domain_fingerprint == fingerprint(&*story.domain_text)
    }
}

impl Store {
    /// Opens what a user named: a game's JSON file or a domain's file, or either by its name in the library.
    pub fn open_game_or_domain(&self, word: &Path) -> Result<GameOrDomain, StoreError> {
        let is_json = word.extension().is_some_and(|it| it.eq_ignore_ascii_case("json"));
        let stored = match self.listing(&[ContentKind::Games], &word.to_string_lossy()) {
            Ok(listing) if !word.is_file() => self.listed_game(&listing.name)?,
            _ if is_json => StoredGame { game: Game::from_source(&Source::read(word)?)?, slot: None },
            _ => return self.open_domain(word).map(GameOrDomain::Domain),
        };
        Ok(GameOrDomain::Game(Box::new(stored)))
    }

    pub fn listed_game(&self, name: &str) -> Result<StoredGame, InputError> {
        let read = |source: &Source| Ok((Game::from_source(source)?, fingerprint(&source.text)));
        let (game, content) = self.load_listed(ContentKind::Games, name, Story::VERSION, read)?;
        Ok(StoredGame { game, slot: Some(GameSlot { name: name.to_owned(), content }) })
    }

    pub fn game_summary(&self, name: &str) -> Result<GameSummary, InputError> {
        self.load_listed(ContentKind::Games, name, Story::VERSION, GameSummary::from_source)
    }

    /// Each saved game with its name, the one that was played last first. A file is read only once it is reached.
    pub fn game_summaries(&self) -> impl Iterator<Item = Result<(String, GameSummary), InputError>> {
        let listings = self.listings(ContentKind::Games).into_iter();
        listings.map(|listing| self.game_summary(&listing.name).map(|summary| (listing.name, summary)))
    }

    /// The game that was played last of those that went on from `game`, unless it has ended. The files that
    /// cannot be read are added to `errors`.
    pub fn continuation_of(&self, game: &Game, errors: &mut Vec<InputError>) -> Option<StoredGame> {
        let mut readable = self.game_summaries().filter_map(|it| it.map_err(|error| errors.push(error)).ok());
        let (name, _) =
            readable.find(|(_, summary)| summary.continues(game)).filter(|(_, it)| !it.has_ended)?;
        self.listed_game(&name).map_err(|error| errors.push(error)).ok()
    }

    /// Saves a game in its slot. If another running copy has changed that file since, or it is gone, the game
    /// is saved as a new one instead, so that neither is lost.
    pub fn save_story_game(&self, game: &Game, slot: Option<&GameSlot>) -> Result<GameSlot, StoreError> {
        let text = game.to_json();
        let content = fingerprint(&text);
        if let Some(slot) = slot {
            let _lock = files::lock(&self.library_folder(ContentKind::Games))?;
            let path = self.library_file(ContentKind::Games, &slot.name);
            if fs::read(&path).is_ok_and(|stored| fingerprint(stored) == slot.content) {
                files::write_atomically(&path, &text, IfExists::Replace)?;
                return Ok(GameSlot { name: slot.name.clone(), content });
            }
        }
        let title = format!("{} as {}", game.story().domain.trim_end_matches(".toml"), game.player_name());
        Ok(GameSlot { name: self.save_new(ContentKind::Games, &title, &text)?, content })
    }
}
