//! Lists what would be lost if a pack were written in a given format, so that the caller can warn or refuse.

use super::credit::credited_name;
use super::entry_text::EntryText;
use super::format::Format;
use crate::sokoban::model::pack::{Pack, PackEntry};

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
    let mut tally = OmissionTally::new(format);
    pack.entries.iter().for_each(|entry| tally.add(entry));
    tally.left_out(pack, stem)
}

/// Counts what a format might leave out of entries that come one at a time.
pub struct OmissionTally {
    format: Format,
    counts: Counts,
}

/// The snapshots, and the levels that have each of the other things.
#[derive(Default)]
struct Counts {
    written: usize,
    not_written: usize,
    snapshots: usize,
    notes: usize,
    titles: usize,
    authors: usize,
    decorated: usize,
    json_fields: usize,
    rated: usize,
}

impl OmissionTally {
    pub fn new(format: Format) -> Self {
        Self { format, counts: Counts::default() }
    }

    pub fn add(&mut self, entry: &PackEntry) {
        let counts = &mut self.counts;
        if !self.format.holds(entry) {
            counts.not_written += 1;
            return;
        }
        let text = EntryText::of(entry);
        let only_credits =
            !text.notes.contains('\n') && credited_name(text.notes).is_some_and(|name| name == text.author);
        counts.snapshots += text.snapshots.len();
        counts.notes += usize::from(!text.notes.is_empty() && !only_credits);
        counts.titles += usize::from(text.title != counts.written.to_string());
        counts.authors += usize::from(!text.author.is_empty());
        counts.json_fields += usize::from(!text.other_fields.is_empty());
        counts.written += 1;
        if let Ok(level) = entry {
            let mut outside = level.board.squares().iter().filter(|square| !square.inside);
            counts.decorated += usize::from(outside.any(|square| square.has_box || square.goal));
            counts.rated += usize::from(level.rating.is_some() || level.unchecked_nodes.is_some());
        }
    }

    /// As the function `left_out`, for a pack with the entries that were added and the other fields of `pack`.
    pub fn left_out(&self, pack: &Pack, stem: &str) -> Vec<Omission> {
        let (format, counts) = (self.format, &self.counts);
        let mut lost = vec![Omission::counted(Omission::InvalidLevels, counts.not_written)];
        if matches!(format, Format::Slc | Format::Boxoban) {
            lost.push(Omission::counted(Omission::Snapshots, counts.snapshots));
            lost.push(Omission::counted(Omission::LevelNotes, counts.notes));
        }
        if format == Format::Boxoban {
            lost.push(Omission::counted(Omission::LevelTitles, counts.titles));
            lost.push(Omission::counted(Omission::LevelAuthors, counts.authors));
            lost.push(Omission::counted(Omission::BoxesOutsideWalls, counts.decorated));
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
            lost.push(Omission::counted(Omission::LevelJsonFields, counts.json_fields));
        }
        lost.push(
            (format != Format::Json && !pack.other_fields.is_empty()).then_some(Omission::PackJsonFields),
        );
        lost.into_iter().flatten().collect()
    }

    /// Treewright's own results that the format has no place for. They are listed apart because they can be
    /// computed again.
    pub fn results_left_out(&self, pack: &Pack) -> Vec<Omission> {
        let ratings =
            Omission::counted(Omission::Ratings, self.counts.rated).filter(|_| !self.format.is_json());
        let origin =
            (pack.origin.is_some() && self.format != Format::Json).then_some(Omission::GeneratorSettings);
        ratings.into_iter().chain(origin).collect()
    }
}
