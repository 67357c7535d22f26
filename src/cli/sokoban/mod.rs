//! `treewright sokoban`.

pub(super) mod convert;
mod generate;
pub(super) mod report;
pub(super) mod solve;

use std::path::PathBuf;

use anyhow::Result;

use super::Session;
use super::destination::OutOptions;
use super::options::level_number;
use super::output::Done;
use crate::store::PackId;
use crate::tui::{self, Opening};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Grow a pack of levels that rise in difficulty
    Generate(generate::Arguments),
    /// Play, straight from a board
    Play {
        /// A level file or a library name [default: the pack played last]
        pack: Option<PathBuf>,
        /// The level to open [default: where you left off]
        #[arg(long, value_name = "N", value_parser = level_number)]
        level: Option<usize>,
    },
    /// Find solutions. The budget is for each level [default: 10s]
    Solve {
        #[command(flatten)]
        levels: solve::Arguments,
        /// Accept only a solution with the fewest pushes
        #[arg(long)]
        optimal: bool,
    },
    /// Estimate difficulty from 0 to 100. The budget is for each level
    Rate(solve::Arguments),
    /// Write levels in another format
    #[command(after_help = "Example:\n  treewright sokoban convert levels.slc --out levels.sok")]
    Convert {
        /// A level file, a library name, or - for standard input
        file: PathBuf,
        #[command(flatten)]
        out: OutOptions,
    },
}

pub fn run(command: &Command, session: Session) -> Result<Done> {
    match command {
        Command::Generate(arguments) => generate::run(arguments, &session),
        Command::Play { pack, level } => play(pack.as_ref(), *level, session),
        Command::Solve { levels, optimal } => {
            solve::run(levels, solve::Task::Solve { optimal: *optimal }, &session)
        }
        Command::Rate(levels) => solve::run(levels, solve::Task::Rate, &session),
        Command::Convert { file, out } => convert::run(&session.store.find_pack(file)?, out, &session),
    }
}

fn play(word: Option<&PathBuf>, level: Option<usize>, session: Session) -> Result<Done> {
    let store = &session.store;
    let id = match word {
        Some(word) => store.find_pack(word)?,
        None => {
            let recent = store.recent().map_err(super::output::warn).ok().flatten();
            let opens = |id: &PackId| {
                store
                    .open_pack(id)
                    .map_err(|error| {
                        super::output::warn(format_args!("{error}; starting with the first pack instead"))
                    })
                    .is_ok()
            };
            recent.map(|recent| recent.pack).filter(opens).unwrap_or_else(PackId::gentlest)
        }
    };
    let pack = report::open(&session, &id)?;
    let index = level.map(|number| report::index_of(&id, &pack, number)).transpose()?;
    if index.map_or(pack.levels().count() == 0, |index| pack.entries[index].is_err()) {
        return Ok(Done::NothingUsable);
    }
    tui::run(session.store, session.settings, Opening::Board { id, pack: Box::new(pack), index })
        .map(|()| Done::Fully)
}
