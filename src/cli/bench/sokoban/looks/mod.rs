//! The measure of looks: how well a model that sees only a board tells generated levels from hand-made ones.
//!
//! - `features`: what it sees.
//! - `classifier`: the model and its cross-validation.
//! - `hand_made`: the levels that it compares with.

mod classifier;
pub(super) mod features;
mod hand_made;

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};

use self::classifier::{FOLDS, auc, cross_validated_auc};
use self::features::features;
use self::hand_made::Group::{FirstMicroban, OtherAuthors, OtherSkinner};
use self::hand_made::HandMade;
use super::figures::timed;
use crate::cli::Session;
use crate::cli::bench::BenchReport;
use crate::cli::sokoban::report;
use crate::cli::table::Table;
use crate::sokoban::Board;
use crate::sokoban::generator::request::Request;
use crate::sokoban::rules::symmetry::puzzle_key;
use crate::statistics::mean;

/// Even shares change with size, so only small levels are compared.
const MAX_BOXES: usize = 6;
const MAX_FLOOR: usize = 70;
/// More levels than this would add time, but hardly any precision.
const MAX_SAMPLE: usize = 2000;

#[derive(clap::Args)]
pub struct LooksOptions {
    /// For `looks`: judge the levels of this file, in place of default packs
    #[arg(long, value_name = "FILE")]
    levels: Vec<PathBuf>,
    /// For `looks`: compare with this file [default: those of sokoban/ in TREEWRIGHT_DATA]
    #[arg(long, value_name = "FILE")]
    hand_made: Vec<PathBuf>,
}

impl LooksOptions {
    pub fn are_given(&self) -> bool {
        !self.levels.is_empty() || !self.hand_made.is_empty()
    }
}

/// The features of some levels.
struct Sample {
    name: &'static str,
    feature_names: Vec<&'static str>,
    rows: Vec<Vec<f64>>,
}

impl Sample {
    /// Takes each small level once, since a model would recognise a repeat in a held-out fold.
    fn of(name: &'static str, boards: &[Board]) -> Result<Self> {
        let floor = |board: &Board| board.squares().iter().filter(|square| square.inside).count();
        let small = boards.iter().filter(|board| board.box_count() <= MAX_BOXES && floor(board) <= MAX_FLOOR);
        let mut seen = HashSet::new();
        let distinct = small.filter(|board| seen.insert(puzzle_key(board)));
        let measured: Vec<_> = distinct.take(MAX_SAMPLE).map(features).collect();
        ensure!(
            measured.len() >= FOLDS,
            "{name}: {FOLDS} different levels with at most {MAX_BOXES} boxes and {MAX_FLOOR} floor squares are \
             needed, and there are {}",
            measured.len()
        );
        Ok(Self {
            name,
            feature_names: measured[0].iter().map(|&(name, _)| name).collect(),
            rows: measured.iter().map(|row| row.iter().map(|&(_, value)| value).collect()).collect(),
        })
    }

    fn column(&self, feature: usize) -> Vec<f64> {
        self.rows.iter().map(|row| row[feature]).collect()
    }
}

pub fn run(
    options: &LooksOptions,
    requests: &[Request],
    session: &Session,
    report: &mut BenchReport,
) -> Result<()> {
    // The hand-made levels come first, so that a missing file is reported before any pack is generated.
    let (hand_made, parts) = if options.hand_made.is_empty() {
        let data = std::env::var_os("TREEWRIGHT_DATA")
            .context("give --hand-made FILE, or set TREEWRIGHT_DATA to a folder with sokoban/ in it")?;
        let public = HandMade::read(&Path::new(&data).join("sokoban"))?;
        let parts = [
            Sample::of("Microban I", &public.boards(&[FirstMicroban]))?,
            Sample::of("Other hand-made", &public.boards(&[OtherSkinner, OtherAuthors]))?,
            Sample::of("Skinner", &public.boards(&[FirstMicroban, OtherSkinner]))?,
            Sample::of("Other authors", &public.boards(&[OtherAuthors]))?,
        ];
        (public.boards(&[FirstMicroban, OtherSkinner, OtherAuthors]), Some(parts))
    } else {
        (boards_of(&options.hand_made, session)?, None)
    };
    let hand_made = Sample::of("Hand-made", &hand_made)?;
    let judged = if options.levels.is_empty() {
        let mut boards = Vec::new();
        for request in requests {
            boards.extend(timed(request)?.0.pack.levels().map(|level| level.board.clone()));
        }
        Sample::of("Default packs", &boards)?
    } else {
        Sample::of("Given levels", &boards_of(&options.levels, session)?)?
    };

    let mut pairs = vec![(&judged, &hand_made)];
    if let Some([microban, rest, skinner, others]) = &parts {
        pairs.extend([(&judged, skinner), (&judged, others), (microban, rest), (skinner, others)]);
    }
    let title = format!(
        "Looks, up to {MAX_BOXES} boxes and {MAX_FLOOR} floor squares: a cross-validated AUC of 0.5 is a guess"
    );
    report.add(title, separations(&pairs))?;
    report.add("Looks: the mean of each feature, and its AUC alone".to_owned(), means(&judged, &hand_made))
}

fn boards_of(files: &[PathBuf], session: &Session) -> Result<Vec<Board>> {
    let mut boards = Vec::new();
    for file in files {
        let pack = report::open(session, &session.store.find_pack(file)?)?;
        boards.extend(pack.levels().map(|level| level.board.clone()));
    }
    Ok(boards)
}

fn separations(pairs: &[(&Sample, &Sample)]) -> Table {
    let mut table = Table::new(&["Sample", "Levels", "Against", "Levels", "AUC"]);
    for (first, second) in pairs {
        let described =
            [first, second].map(|sample| vec![sample.name.to_owned(), sample.rows.len().to_string()]);
        let separation = format!("{:.3}", cross_validated_auc(&first.rows, &second.rows));
        table.add([described.concat(), vec![separation]].concat());
    }
    table
}

fn means(judged: &Sample, hand_made: &Sample) -> Table {
    let mut table = Table::new(&["Feature", judged.name, hand_made.name, "AUC"]);
    for (feature, &name) in judged.feature_names.iter().enumerate() {
        let (first, second) = (judged.column(feature), hand_made.column(feature));
        let separation = auc(&first, &second);
        let figures = [mean(&first), mean(&second), separation.max(1.0 - separation)];
        table
            .add([name.to_owned()].into_iter().chain(figures.map(|figure| format!("{figure:.2}"))).collect());
    }
    table
}
