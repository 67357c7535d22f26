//! The settings: `config/default.toml`, then the user's file. Flags are laid on by the caller.

mod allocation;
mod generator;
mod overlay;
mod patrol;
mod sokoban;
mod story;

use std::fmt::Display;
use std::ops::RangeInclusive;

use serde::{Deserialize, Serialize};

use self::allocation::AllocationSettings;
use self::overlay::overlay;
use self::patrol::PatrolSettings;
use self::sokoban::SokobanSettings;
use self::story::StorySettings;
use super::Store;
use crate::input::{InputError, Source, plain_words};

pub const DEFAULT_SETTINGS: &str = include_str!("../../../config/default.toml");
const VERSION: u32 = 1;
const MAX_BYTES: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    version: u32,
    pub threads: u16,
    pub display: DisplaySettings,
    pub sokoban: SokobanSettings,
    pub story: StorySettings,
    pub patrol: PatrolSettings,
    pub allocation: AllocationSettings,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, strum::EnumString, strum::VariantNames,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
pub enum ThemeName {
    Auto,
    Dark,
    Light,
    Mono,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct DisplaySettings {
    pub theme: ThemeName,
    pub ascii: bool,
    pub mouse: bool,
    pub largest_tile: u16,
}

impl Settings {
    pub const MAX_THREADS: u16 = 1024;

    /// The defaults, overridden by a user's file if there is one.
    pub fn with(user: Option<&Source>) -> Result<Self, InputError> {
        if let Some(user) = user.filter(|user| user.text.len() > MAX_BYTES) {
            return Err(user.error("it is larger than the limit of 1 MB for settings"));
        }
        overlay(&Source::embedded("config/default.toml", DEFAULT_SETTINGS), user, Self::check)
    }

    fn check(&self) -> Result<(), Refusal> {
        if self.version > VERSION {
            return Err(Refusal::NewerVersion);
        }
        within(self.threads, 0..=Self::MAX_THREADS)?;
        within(self.display.largest_tile, 1..=4)?;
        self.patrol.check()?;
        self.sokoban.check()
    }
}

/// Why a value is not accepted.
#[derive(Debug, thiserror::Error)]
enum Refusal {
    #[error("this Treewright reads settings up to version {VERSION}; upgrade it to use this file")]
    NewerVersion,
    #[error("it must be from {least} to {most}")]
    OutOfRange { least: String, most: String },
    #[error("{}", plain_words(.0.message()))]
    WrongType(#[from] toml::de::Error),
}

fn within<T: PartialOrd + Display>(value: T, range: RangeInclusive<T>) -> Result<(), Refusal> {
    if range.contains(&value) {
        return Ok(());
    }
    Err(Refusal::OutOfRange { least: range.start().to_string(), most: range.end().to_string() })
}

impl Store {
    pub fn settings(&self) -> Result<Settings, InputError> {
        let user = self.settings_file.exists().then(|| Source::read(&self.settings_file)).transpose()?;
        Settings::with(user.as_ref())
    }
}
