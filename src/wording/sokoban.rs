//! What the program says about Sokoban levels and their files.

use super::Worded;
use crate::input::phrases::counted;
use crate::input::single_line;
use crate::sokoban::difficulty::rating::Rating;
use crate::sokoban::formats::omissions::Omission;
use crate::sokoban::solver;
use crate::store::{SaveLevelError, SaveTarget, SavedLevel};

impl Worded for solver::Error {}

impl Worded for SaveLevelError {
    fn worded(&self) -> String {
        match self {
            Self::Store(error) => error.to_string(),
            Self::WouldLose { target, omissions } => format!(
                "saving to {target} would lose {}; convert it to .json first. Ctrl-C keeps your draft",
                omission_list(omissions)
            ),
        }
    }
}

/// Says where the editor saved a level, and what else the save did.
pub fn saved_level(saved: &SavedLevel, target: &SaveTarget) -> String {
    let mut text = format!("Saved as level {} of {target}.", saved.number);
    if saved.keeps_old_snapshots {
        text += " Its earlier solutions and snapshots are kept, though they may not fit the new board.";
    }
    if let Some(backup) = &saved.backup {
        let name = backup.file_name().unwrap_or_default().to_string_lossy();
        text += &format!(" The file as it was is in {}.", single_line(&name));
    }
    text
}

/// Such as `2 invalid levels, the pack's title`.
pub fn omission_list(omissions: &[Omission]) -> String {
    omissions.iter().map(|&omission| omission_phrase(omission)).collect::<Vec<_>>().join(", ")
}

fn omission_phrase(omission: Omission) -> String {
    let amount = |count, one, many| counted(count, one, many).unwrap_or_default();
    let of_levels = |what: &str, count| format!("{what} of {}", amount(count, "level", "levels"));
    let of_pack = |what: &str| format!("the pack's {what}");
    match omission {
        Omission::InvalidLevels(count) => amount(count, "invalid level", "invalid levels"),
        Omission::Snapshots(count) => amount(count, "solution or snapshot", "solutions and snapshots"),
        Omission::LevelNotes(count) => of_levels("the notes", count),
        Omission::LevelTitles(count) => amount(count, "level's title", "levels' titles"),
        Omission::LevelAuthors(count) => of_levels("the author", count),
        Omission::BoxesOutsideWalls(count) => {
            amount(count, "level's boxes outside the walls", "levels' boxes outside the walls")
        }
        Omission::PackTitle => of_pack("title"),
        Omission::PackAuthor => of_pack("author"),
        Omission::PackEmail => of_pack("email"),
        Omission::PackUrl => of_pack("URL"),
        Omission::PackNotes => of_pack("notes"),
        Omission::RemarkLines(count) => amount(count, "line of :: remarks", "lines of :: remarks"),
        Omission::LevelJsonFields(count) => of_levels("the other JSON fields", count),
        Omission::PackJsonFields => of_pack("other JSON fields"),
        Omission::Ratings(count) => amount(count, "rating", "ratings"),
        Omission::GeneratorSettings => "the generator's settings".to_owned(),
        Omission::OtherLevels(count) => amount(count, "other level", "other levels"),
    }
}

/// The `~` that goes before a difficulty or a grade that is only an estimate.
pub fn estimate_mark(rating: Rating) -> &'static str {
    if rating.complete { "" } else { "~" }
}

/// The detour, followed by `+` if it is only a lower limit.
pub fn detour_label(rating: Rating) -> String {
    format!("{}{}", rating.detour, if rating.complete { "" } else { "+" })
}

/// A correlation with its sign, or a dash if it is undefined.
pub fn signed(correlation: Option<f64>) -> String {
    correlation.map_or_else(|| "-".to_owned(), |value| format!("{value:+.2}"))
}
