//! Tests of the real program. They are one executable, since linking each would take longer than running it.
#![allow(clippy::unwrap_used)]

mod allocation;
mod commands;
mod common;
#[cfg(unix)]
mod faults;
mod gamebook_tools;
mod gamebooks;
mod learn;
#[cfg(unix)]
mod limits;
mod mysteries;
mod patrol;
mod patrol_exports;
mod patrol_ros;
mod public_allocation;
mod public_patrol;
mod public_sokoban;
mod sheets;
mod sokoban_claims;
mod sokoban_files;
mod sokoban_generate;
mod sokoban_merge;
mod sokoban_sets;
mod sokoban_styles;
mod stored;
mod stories;
mod story_play;
#[cfg(unix)]
mod terminal;
mod vrplib;
mod workbooks;
