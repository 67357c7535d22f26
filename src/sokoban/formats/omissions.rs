//! What of a pack a format has no place for.

use super::credit::credited_name;
use super::{EntryText, Format};
use crate::input::phrases::counted;
use crate::sokoban::model::level::Pack;

/// Each kind of people's work that `write` leaves out, in words and with its amount. A file that cannot
/// hold a title is known by its name, which is `stem`.
pub fn left_out(pack: &Pack, format: Format, stem: &str) -> Vec<String> {
    let levels: Vec<EntryText<'_>> = format.writable_entries(pack).map(EntryText::of).collect();
    let of_levels = |what: &str, is_lost: &dyn Fn(&EntryText<'_>) -> bool| {
        let count = levels.iter().filter(|level| is_lost(level)).count();
        counted(count, "level", "levels").map(|levels| format!("{what} of {levels}"))
    };
    let of_pack = |what: &str, is_lost: bool| is_lost.then(|| format!("the pack's {what}"));

    let mut lost = vec![counted(pack.entries.len() - levels.len(), "invalid level", "invalid levels")];
    if matches!(format, Format::Slc | Format::Boxoban) {
        let snapshots = levels.iter().map(|level| level.snapshots.len()).sum();
        lost.push(counted(snapshots, "solution or snapshot", "solutions and snapshots"));
        let only_credits = |level: &EntryText<'_>| {
            !level.notes.contains('\n') && credited_name(level.notes).is_some_and(|name| name == level.author)
        };
        lost.push(of_levels("the notes", &|level| !level.notes.is_empty() && !only_credits(level)));
    }
    if format == Format::Boxoban {
        let titles = levels.iter().enumerate().filter(|(place, level)| level.title != place.to_string());
        lost.push(counted(titles.count(), "level's title", "levels' titles"));
        lost.push(of_levels("the author", &|level| !level.author.is_empty()));
        let decorated = pack.levels().filter(|level| {
            level.board.squares().iter().any(|square| !square.inside && (square.has_box || square.goal))
        });
        lost.push(counted(
            decorated.count(),
            "level's boxes outside the walls",
            "levels' boxes outside the walls",
        ));
    }
    if matches!(format, Format::JsonLines | Format::Boxoban) {
        lost.push(of_pack("title", pack.title != stem));
        let texts =
            [("author", &pack.author), ("email", &pack.email), ("URL", &pack.url), ("notes", &pack.notes)];
        lost.extend(texts.map(|(what, text)| of_pack(what, !text.is_empty())));
    }
    if matches!(format, Format::Slc | Format::JsonLines | Format::Boxoban) {
        lost.push(counted(pack.remarks.lines().count(), "line of :: remarks", "lines of :: remarks"));
    }
    if !format.is_json() {
        lost.push(of_levels("the other JSON fields", &|level| !level.other_fields.is_empty()));
    }
    lost.push(of_pack("other JSON fields", format != Format::Json && !pack.other_fields.is_empty()));
    lost.into_iter().flatten().collect()
}
