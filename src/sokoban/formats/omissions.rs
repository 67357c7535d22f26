//! Lists what would be lost if a pack were written in a given format, so that the caller can warn or refuse.

use super::credit::credited_name;
use super::entry_text::EntryText;
use super::format::Format;
use crate::sokoban::model::pack::Pack;

/// Something of a pack that an output does not hold. A number is how many there are, or how many levels have
/// them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Omission {
    InvalidLevels(usize),
    Snapshots(usize),
    LevelNotes(usize),
    LevelTitles(usize),
    LevelAuthors(usize),
    BoxesOutsideWalls(usize),
    PackTitle,
    PackAuthor,
    PackEmail,
    PackUrl,
    PackNotes,
    RemarkLines(usize),
    LevelJsonFields(usize),
    PackJsonFields,
    Ratings(usize),
    GeneratorSettings,
    /// The levels besides the one that was picked out of the pack.
    OtherLevels(usize),
}

impl Omission {
    /// An omission of this kind, unless the count is zero.
    pub fn counted(kind: fn(usize) -> Self, count: usize) -> Option<Self> {
        (count > 0).then(|| kind(count))
    }
}

/// The work of people that `format` has no place for. `stem` is the name of the file to be written, which
/// serves as the title in a format without one.
pub fn left_out(pack: &Pack, format: Format, stem: &str) -> Vec<Omission> {
    let levels: Vec<EntryText<'_>> = format.writable_entries(pack).map(EntryText::of).collect();
    let of_levels = |kind, is_lost: &dyn Fn(&EntryText<'_>) -> bool| {
        Omission::counted(kind, levels.iter().filter(|level| is_lost(level)).count())
    };

    let mut lost = vec![Omission::counted(Omission::InvalidLevels, pack.entries.len() - levels.len())];
    if matches!(format, Format::Slc | Format::Boxoban) {
        let snapshots = levels.iter().map(|level| level.snapshots.len()).sum();
        lost.push(Omission::counted(Omission::Snapshots, snapshots));
        let only_credits = |level: &EntryText<'_>| {
            !level.notes.contains('\n') && credited_name(level.notes).is_some_and(|name| name == level.author)
        };
        lost.push(of_levels(Omission::LevelNotes, &|level| !level.notes.is_empty() && !only_credits(level)));
    }
    if format == Format::Boxoban {
        let titles = levels.iter().enumerate().filter(|(index, level)| level.title != index.to_string());
        lost.push(Omission::counted(Omission::LevelTitles, titles.count()));
        lost.push(of_levels(Omission::LevelAuthors, &|level| !level.author.is_empty()));
        let decorated = pack.levels().filter(|level| {
            level.board.squares().iter().any(|square| !square.inside && (square.has_box || square.goal))
        });
        lost.push(Omission::counted(Omission::BoxesOutsideWalls, decorated.count()));
    }
    if matches!(format, Format::JsonLines | Format::Boxoban) {
        lost.push((pack.title != stem).then_some(Omission::PackTitle));
        let texts = [
            (Omission::PackAuthor, &pack.author),
            (Omission::PackEmail, &pack.email),
            (Omission::PackUrl, &pack.url),
            (Omission::PackNotes, &pack.notes),
        ];
        lost.extend(texts.map(|(omission, text)| (!text.is_empty()).then_some(omission)));
    }
    if matches!(format, Format::Slc | Format::JsonLines | Format::Boxoban) {
        lost.push(Omission::counted(Omission::RemarkLines, pack.remarks.lines().count()));
    }
    if !format.is_json() {
        lost.push(of_levels(Omission::LevelJsonFields, &|level| !level.other_fields.is_empty()));
    }
    lost.push((format != Format::Json && !pack.other_fields.is_empty()).then_some(Omission::PackJsonFields));
    lost.into_iter().flatten().collect()
}

/// Treewright's own results that `format` has no place for. They are listed apart because they can be
/// computed again.
pub fn results_left_out(pack: &Pack, format: Format) -> Vec<Omission> {
    let rated = pack.levels().filter(|level| level.rating.is_some() || level.unchecked_nodes.is_some());
    let ratings = Omission::counted(Omission::Ratings, rated.count()).filter(|_| !format.is_json());
    let origin = (pack.origin.is_some() && format != Format::Json).then_some(Omission::GeneratorSettings);
    ratings.into_iter().chain(origin).collect()
}
