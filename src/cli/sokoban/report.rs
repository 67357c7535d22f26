//! Opens packs for the commands, and prints them as tables or JSON.

use anyhow::{Result, ensure};
use serde::Serialize;

use crate::cli::table::Table;
use crate::cli::{Session, output};
use crate::input::InputError;
use crate::sokoban::formats::json::PackJson;
use crate::sokoban::solver::Status;
use crate::sokoban::{Level, Pack};
use crate::store::PackId;
use crate::wording::sokoban::{detour_label, estimate_mark};

pub const LEVEL_COLUMNS: [&str; 8] =
    ["Level", "Title", "Size", "Boxes", "Pushes", "Moves", "Detour", "Difficulty"];

/// Opens a pack, and reports what is wrong in it on standard error.
pub fn open(session: &Session, id: &PackId) -> Result<Pack> {
    let pack = session.store.open_pack(id)?;
    warn_of_faults(&pack);
    Ok(pack)
}

pub fn warn_of_faults(pack: &Pack) {
    pack.errors().chain(&pack.warnings).for_each(output::warn);
}

/// Whether a command should end with status 1 because the pack has invalid levels. A pack in the library does
/// not count, since its faults gave that status when it was imported.
pub fn brings_invalid_levels(id: &PackId, pack: &Pack) -> bool {
    !matches!(id, PackId::Library(_)) && pack.errors().count() > 0
}

/// The index of the entry that `--level` names.
pub fn index_of(id: &PackId, pack: &Pack, number: usize) -> Result<usize> {
    let count = pack.entries.len();
    ensure!(number <= count, "{id}: there is no level {number}; the last is {count}");
    Ok(number - 1)
}

/// A pack in the JSON that every Sokoban command prints.
#[derive(Serialize)]
pub struct PackReport<'a> {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<&'a str>,
    #[serde(flatten)]
    pack: PackJson,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    problems: Vec<ProblemJson<'a>>,
}

#[derive(Serialize)]
struct ProblemJson<'a> {
    line: Option<usize>,
    cause: &'a str,
}

impl<'a> PackReport<'a> {
    /// `statuses` has the solver's status for each entry, and `name` is the pack's name in the library.
    pub fn of(pack: &'a Pack, statuses: Option<&[Status]>, name: Option<&'a str>) -> Self {
        let json = statuses.map_or_else(|| PackJson::of(pack), |all| PackJson::with_statuses(pack, all));
        Self { name, ..Self::with_problems(json, pack.errors().chain(&pack.warnings)) }
    }

    pub fn with_problems(pack: PackJson, problems: impl Iterator<Item = &'a InputError>) -> Self {
        let problems = problems.map(|error| ProblemJson { line: error.line, cause: &error.cause });
        Self { name: None, pack, problems: problems.collect() }
    }
}

/// Prints the `PackReport`.
pub fn print_json(pack: &Pack, statuses: Option<&[Status]>, name: Option<&str>) -> Result<()> {
    output::print_json(&PackReport::of(pack, statuses, name))
}

pub fn heading(pack: &Pack) -> String {
    let by = if pack.author.is_empty() { String::new() } else { format!(", by {}", pack.author) };
    let lines = [&format!("{}{by}", pack.title), &pack.email, &pack.url, &pack.notes];
    lines.into_iter().filter(|line| !line.is_empty()).map(String::as_str).collect::<Vec<_>>().join("\n")
}

pub fn saved_as(name: &str) -> String {
    format!("Saved in the library as {name}. To play it: treewright sokoban play {name}")
}

/// The cells under `LEVEL_COLUMNS`. `?` marks pushes that may not be the fewest, `+` a lower limit,
/// and `~` an estimate.
pub fn level_cells(number: usize, level: &Level) -> [String; LEVEL_COLUMNS.len()] {
    let or_dash = |cell: Option<String>| cell.unwrap_or_else(|| "-".to_owned());
    [
        number.to_string(),
        level.title.clone(),
        format!("{}x{}", level.board.width(), level.board.height()),
        level.board.box_count().to_string(),
        or_dash(
            level
                .solution
                .as_ref()
                .map(|solution| format!("{}{}", solution.pushes(), if level.optimal { "" } else { "?" })),
        ),
        or_dash(level.solution.as_ref().map(|solution| solution.moves().to_string())),
        or_dash(level.rating.map(detour_label)),
        or_dash(level.rating.map(|rating| format!("{}{:.1}", estimate_mark(rating), rating.difficulty))),
    ]
}

pub fn grade(level: &Level) -> String {
    level
        .rating
        .map_or_else(|| "-".to_owned(), |rating| format!("{}{}", estimate_mark(rating), rating.grade()))
}

/// A table of the valid levels. Its last column is the thesis's score if they have one, or else their style if
/// they have that, and otherwise their grade.
pub fn table(pack: &Pack) -> String {
    let scored = pack.levels().any(|level| level.score.is_some());
    let numbered =
        pack.entries.iter().zip(1..).filter_map(|(entry, number)| Some((entry.as_ref().ok()?, number)));
    if !scored && pack.levels().any(|level| level.style.is_some()) {
        return format!("{}{}", table_with_styles(&numbered.collect::<Vec<_>>()), legend(pack));
    }
    let mut table = Table::new(&[&LEVEL_COLUMNS[..], &[if scored { "Score" } else { "Grade" }]].concat());
    for (level, number) in numbered {
        let last = level.score.map_or_else(|| grade(level), |score| format!("{score:.2}"));
        table.add([&level_cells(number, level)[..], &[last]].concat());
    }
    format!("{table}{}", legend(pack))
}

/// To keep within 80 columns, this leaves out the moves and puts the grade beside the difficulty.
fn table_with_styles(levels: &[(&Level, usize)]) -> Table {
    let mut table =
        Table::new(&["Level", "Title", "Size", "Boxes", "Pushes", "Detour", "Difficulty", "Style"]);
    let rows: Vec<_> = levels.iter().map(|&(level, number)| (level, level_cells(number, level))).collect();
    let width = rows.iter().map(|(_, [.., difficulty])| difficulty.len()).max().unwrap_or(0);
    for (level, [number, title, size, boxes, pushes, _, detour, difficulty]) in rows {
        let graded = format!("{difficulty:>width$} {}", level.rating.map_or("", |rating| rating.grade()));
        let style = level.style.map_or_else(|| "-".to_owned(), |style| style.to_string());
        table.add(vec![number, title, size, boxes, pushes, detour, graded, style]);
    }
    table
}

/// Explains the marks of `level_cells`, if any is used.
pub fn legend(pack: &Pack) -> &'static str {
    let marked = |level: &Level| {
        level.solution.is_some() && !level.optimal || level.rating.is_some_and(|rating| !rating.complete)
    };
    if pack.levels().any(marked) {
        "\n\n? not proved to be the fewest   + at least\n~ an estimate, which may be too high or too low"
    } else {
        ""
    }
}
