//! The hand-made levels of the public data that `docs/development.md` describes.

use std::collections::HashSet;
use std::path::Path;

use anyhow::Result;
use serde::Deserialize;

use crate::input::{Source, json};
use crate::sokoban::rules::symmetry::puzzle_key;
use crate::sokoban::{Board, Pack};

const FILES: [(&str, Group); 2] =
    [("microban1.txt", Group::FirstMicroban), ("Microban_III.slc", Group::OtherSkinner)];
/// These are read if they are there. Few of their levels are small enough to count.
const SASQUATCH_FILES: [&str; 3] = ["sasquatch1.txt", "sasquatch2.txt", "sasquatch3.txt"];
const PLAYS_FILE: &str = "human_plays.jsonl";
/// Words in the names of collections that programs made, in lower case.
const PROGRAMS: [&str; 4] = ["sokevo", "sokogen", "yasgen", "generated"];

/// Whose a level is. David W. Skinner made Microban and Sasquatch, and so most of the levels.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Group {
    FirstMicroban,
    OtherSkinner,
    OtherAuthors,
}

/// The boards, each in one group only.
pub struct HandMade(Vec<(Group, Board)>);

#[derive(Deserialize)]
struct PlayedLevel {
    collection: String,
    author: String,
    board: Vec<String>,
}

impl HandMade {
    pub fn read(folder: &Path) -> Result<Self> {
        let mut boards = Vec::new();
        let sasquatch = SASQUATCH_FILES.into_iter().filter(|name| folder.join(name).exists());
        for (name, group) in FILES.into_iter().chain(sasquatch.map(|name| (name, Group::OtherSkinner))) {
            boards.extend(Pack::read(folder.join(name))?.levels().map(|level| (group, level.board.clone())));
        }
        let source = Source::read(&folder.join(PLAYS_FILE))?;
        for (line, text) in source.non_blank_lines() {
            let level: PlayedLevel =
                serde_json::from_str(text).map_err(|error| source.error_at(line, json::cause(&error)))?;
            let board = Board::from_rows(&level.board).map_err(|error| source.error_at(line, error))?;
            if !PROGRAMS.iter().any(|program| level.collection.to_lowercase().contains(program)) {
                let group =
                    if level.author.ends_with("Skinner") { Group::OtherSkinner } else { Group::OtherAuthors };
                boards.push((group, board));
            }
        }
        let mut seen = HashSet::new();
        boards.retain(|(_, board)| seen.insert(puzzle_key(board)));
        Ok(Self(boards))
    }

    pub fn boards(&self, groups: &[Group]) -> Vec<Board> {
        self.0.iter().filter(|(group, _)| groups.contains(group)).map(|(_, board)| board.clone()).collect()
    }
}
