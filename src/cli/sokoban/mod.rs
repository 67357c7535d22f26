//! `treewright sokoban`: its subcommands, and those of them that only open a screen.
//!
//! `solve` has `solve` and `rate`, `convert` has `convert` and `merge`, `calibration` has `fit` and `study
//! --report`, and `generate`, `stream` and `nearest` have `generate`. They share `report` for opening
//! and printing packs, `loss` for what an output format cannot hold, and `spool` for temporary storage.

mod calibration;
pub(super) mod convert;
mod generate;
pub(super) mod loss;
mod nearest;
pub(super) mod report;
pub(super) mod solve;
mod spool;
mod stream;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use super::Session;
use super::destination::OutOptions;
use super::options::level_number;
use super::output::Completion;
use crate::sokoban::play::editor_board::EditorBoard;
use crate::store::{PackId, SaveTarget};
use crate::tui::{self, Opening, SokobanScreen};

#[derive(clap::Subcommand)]
pub enum Command {
    /// Grow a pack of levels that rise in difficulty
    Generate(generate::Arguments),
    /// Play, straight from a board
    #[command(after_help = "Example:\n  treewright sokoban play thicket --level 3")]
    Play {
        /// A level file, a library name or a level's ID [default: the pack played last]
        pack: Option<PathBuf>,
        /// The level to open [default: where you left off]
        #[arg(long, value_name = "N", value_parser = level_number)]
        level: Option<usize>,
        /// Play new levels without end, each at your own standard
        #[arg(long, conflicts_with_all = ["pack", "level", "daily"])]
        endless: bool,
        /// Play today's level
        #[arg(long, conflicts_with_all = ["pack", "level"])]
        daily: bool,
    },
    /// Paint a level, see how hard it is, or lock squares and have the rest grown
    #[command(after_help = "Example:\n  treewright sokoban edit mine.sok --level 2")]
    Edit {
        /// The level file to save to, which need not exist [default: My levels, in the library]
        file: Option<PathBuf>,
        /// The level to change [default: the first]
        #[arg(long, value_name = "N", value_parser = level_number, requires = "file")]
        level: Option<usize>,
    },
    /// Join level files, dropping duplicates up to turning and mirroring
    #[command(after_help = "Example:\n  treewright sokoban merge part-*.jsonl --out all.jsonl")]
    Merge {
        /// Level files or library names
        #[arg(required = true)]
        files: Vec<PathBuf>,
        #[command(flatten)]
        out: OutOptions,
    },
    /// Say which of two levels is harder, and see which features agree with you
    #[command(
        after_help = "Examples:\n  treewright sokoban study thicket\n  treewright sokoban study --report"
    )]
    Study {
        /// The levels to compare [default: seedlings and thicket]
        pack: Option<PathBuf>,
        /// Print the results of the answers so far
        #[arg(long, conflicts_with = "pack")]
        report: bool,
    },
    /// Fit the difficulty to how often people fail, and cross-validate it
    #[command(after_help = "Example:\n  treewright sokoban fit plays.jsonl")]
    Fit {
        /// JSON Lines, each with board, played and solved
        file: PathBuf,
    },
    /// Find solutions. The budget is for each level [default: 10s]
    #[command(after_help = "Example:\n  treewright sokoban solve thicket --level 3 --optimal")]
    Solve {
        #[command(flatten)]
        levels: solve::Arguments,
        /// Accept only a solution with the fewest pushes
        #[arg(long)]
        optimal: bool,
    },
    /// Estimate difficulty from 0 to 100. The budget is for each level
    #[command(after_help = "Example:\n  treewright sokoban rate thicket --json")]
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

pub fn run(command: &Command, session: Session) -> Result<Completion> {
    match command {
        Command::Generate(arguments) => generate::run(arguments, &session),
        Command::Play { endless: true, .. } => show(SokobanScreen::Endless, session),
        Command::Play { daily: true, .. } => show(SokobanScreen::Daily, session),
        Command::Edit { file, level } => show(
            file.as_ref().map_or(Ok(SokobanScreen::Draft), |file| editor_screen(file, *level, &session))?,
            session,
        ),
        Command::Merge { files, out } => convert::merge(files, out, &session),
        Command::Study { pack: None, report } if *report || session.json => {
            calibration::report_study(&session)
        }
        Command::Study { pack, .. } => {
            let pack = pack
                .as_ref()
                .map(|word| report::open(&session, &session.store.find_pack(word)?))
                .transpose()?;
            show(SokobanScreen::Study(pack.map(Box::new)), session)
        }
        Command::Fit { file } => calibration::fit(file, &session),
        Command::Play { pack, level, .. } => play(pack.as_ref(), *level, session),
        Command::Solve { levels, optimal } => {
            solve::run(levels, solve::SolveMode::Solve { optimal: *optimal }, &session)
        }
        Command::Rate(levels) => solve::run(levels, solve::SolveMode::Rate, &session),
        Command::Convert { file, out } => convert::run(&session.store.find_pack(file)?, out, &session),
    }
}

fn show(screen: SokobanScreen, session: Session) -> Result<Completion> {
    tui::run(session.store, session.settings, Opening::Sokoban(screen)).map(|()| Completion::Fully)
}

/// The editor for `path`. A file that does not exist begins with a small room. A level of the library is
/// edited as a copy, unless it is in My levels.
fn editor_screen(path: &Path, level: Option<usize>, session: &Session) -> Result<SokobanScreen> {
    let in_file = |index| SaveTarget::File { path: path.to_owned(), index };
    if !path.exists() && path.extension().is_some() {
        ensure!(
            crate::store::files::folder_of(path).is_dir(),
            "{}: its folder does not exist",
            path.display()
        );
        return Ok(SokobanScreen::Edit {
            board: EditorBoard::starter_room(),
            title: String::new(),
            target: in_file(None),
        });
    }
    let id = session.store.find_pack(path)?;
    let mut pack = report::open(session, &id)?;
    let index = report::index_of(&id, &pack, level.unwrap_or(1))?;
    let (title, rows) = pack
        .entries
        .swap_remove(index)
        .map_or_else(|invalid| (invalid.title, invalid.rows), |level| (level.title, level.board.rows()));
    let target = if path.is_file() { in_file(Some(index)) } else { SaveTarget::Library };
    Ok(SokobanScreen::Edit { board: EditorBoard::from_rows(&rows), title, target })
}

fn play(word: Option<&PathBuf>, level: Option<usize>, session: Session) -> Result<Completion> {
    let store = &session.store;
    let id = match word {
        Some(word) => store.find_pack(word)?,
        None => {
            let recent = store.recent().map_err(super::output::warn).ok().flatten();
            let opens = |id: &PackId| {
                store
                    .open_pack_unchecked(id)
                    .map_err(|error| {
                        super::output::warn(format_args!("{error}; starting with the first pack instead"))
                    })
                    .is_ok()
            };
            Some(store.pack_to_continue(recent.as_ref())).filter(opens).unwrap_or_else(PackId::easiest)
        }
    };
    let pack = report::open(&session, &id)?;
    let index = level.map(|number| report::index_of(&id, &pack, number)).transpose()?;
    if index.map_or(pack.levels().count() == 0, |index| pack.entries[index].is_err()) {
        return Ok(Completion::NothingUsable);
    }
    show(SokobanScreen::Board { id, pack: Box::new(pack), index }, session)
}
