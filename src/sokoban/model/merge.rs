//! Joins packs into one and removes duplicate levels. Titles, credits, notes and solutions that would be lost
//! by this are kept, as notes if there is no better place.
//!
//! The levels are not held here, so that millions can be merged. A `MergePlan` sees each pack once and notes
//! which levels are the same puzzle. The caller stores the entries, and the `Merge` asks for them again by
//! their index among all entries.

use std::collections::HashMap;

use rayon::prelude::*;

use super::level::{Level, Snapshot};
use super::pack::{Pack, PackEntry};
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::rules::symmetry::{self, MoveTranslation};

/// The most entries of all the packs together, which is the size of the largest set that can be generated.
pub const MAX_MERGED_LEVELS: usize = 10_000_000;

/// The start of a `symmetry::puzzle_key`. It is long enough that two puzzles will not share one.
type ShortKey = [u8; 12];

#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[error("with it there are more than the limit of {MAX_MERGED_LEVELS} levels to merge")]
pub struct TooManyLevels;

#[derive(Default)]
pub struct MergePlan {
    /// Each pack without its entries.
    headings: Vec<Pack>,
    /// For each pack, the index after its last entry.
    ends: Vec<usize>,
    latest_by_puzzle: HashMap<ShortKey, u32>,
    /// For each entry, the index of the next that is the same puzzle.
    next_duplicate: Vec<Option<u32>>,
}

impl MergePlan {
    /// Takes note of the next pack, and hands back its entries to be stored.
    pub fn add(&mut self, mut pack: Pack) -> Result<Vec<PackEntry>, TooManyLevels> {
        let (entries, first) = (std::mem::take(&mut pack.entries), self.next_duplicate.len());
        if first + entries.len() > MAX_MERGED_LEVELS {
            return Err(TooManyLevels);
        }
        let key =
            |entry: &PackEntry| symmetry::puzzle_key(&entry.as_ref().ok()?.board).first_chunk().copied();
        let keys: Vec<Option<ShortKey>> = entries.par_iter().map(key).collect();
        for (key, index) in keys.into_iter().zip(first as u32..) {
            self.next_duplicate.push(None);
            if let Some(earlier) = key.and_then(|key| self.latest_by_puzzle.insert(key, index)) {
                self.next_duplicate[earlier as usize] = Some(index);
            }
        }
        self.headings.push(pack);
        self.ends.push(self.next_duplicate.len());
        Ok(entries)
    }

    /// The merged pack without its entries, and the `Merge` that gives those.
    pub fn finish(self) -> (Pack, Merge) {
        let (mut merged, mut authors) = (shared_heading(&self.headings), Vec::new());
        for pack in self.headings {
            add_heading(&mut merged, &pack);
            merged.warnings.extend(pack.warnings);
            authors.push(if pack.author == merged.author { String::new() } else { pack.author });
        }
        (merged, Merge { authors, ends: self.ends, next_duplicate: self.next_duplicate })
    }
}

pub struct Merge {
    /// For each pack, the author of those of its levels that name none. It is empty if the merged pack has the
    /// same author.
    authors: Vec<String>,
    ends: Vec<usize>,
    next_duplicate: Vec<Option<u32>>,
}

impl Merge {
    /// The number of levels that repeat an earlier one.
    pub fn duplicates(&self) -> usize {
        self.next_duplicate.iter().flatten().count()
    }

    /// The number of entries of the merged pack.
    pub fn entry_count(&self) -> usize {
        self.next_duplicate.len() - self.duplicates()
    }

    /// The entries of the merged pack. Of levels that are the same puzzle, the first is kept. `load` gives the
    /// stored entry with an index.
    pub fn entries<E>(
        &self,
        mut load: impl FnMut(usize) -> Result<PackEntry, E>,
    ) -> impl Iterator<Item = Result<PackEntry, E>> {
        let mut is_merged = vec![false; self.next_duplicate.len()];
        let mut indices = 0..is_merged.len();
        std::iter::from_fn(move || {
            let first = indices.find(|&index| !is_merged[index])?;
            Some(self.with_duplicates(first, &mut is_merged, &mut load))
        })
    }

    /// The entry with the index `first`, after its duplicates have been merged into it and marked so.
    fn with_duplicates<E>(
        &self,
        first: usize,
        is_merged: &mut [bool],
        load: &mut impl FnMut(usize) -> Result<PackEntry, E>,
    ) -> Result<PackEntry, E> {
        let (mut entry, mut index) = (load(first)?, first);
        self.credit(&mut entry, first);
        while let Some(next) = self.next_duplicate[index] {
            index = next as usize;
            let mut duplicate = load(index)?;
            self.credit(&mut duplicate, index);
            if let (Ok(kept), Ok(duplicate)) = (&mut entry, &duplicate) {
                is_merged[index] = is_merged[index] || merge_duplicate(kept, duplicate);
            }
        }
        Ok(entry)
    }

    fn credit(&self, entry: &mut PackEntry, index: usize) {
        let author = entry.as_mut().map_or_else(|invalid| &mut invalid.author, |level| &mut level.author);
        if author.is_empty() {
            author.clone_from(&self.authors[self.ends.partition_point(|&end| end <= index)]);
        }
    }
}

/// An empty pack with the fields on which all of `packs` agree.
fn shared_heading(packs: &[Pack]) -> Pack {
    fn shared<T: Clone + PartialEq>(packs: &[Pack], field: fn(&Pack) -> &T) -> Option<T> {
        let first = field(packs.first()?);
        packs.iter().all(|pack| field(pack) == first).then(|| first.clone())
    }
    Pack {
        title: shared(packs, |pack| &pack.title).unwrap_or_else(|| "Merged".to_owned()),
        author: shared(packs, |pack| &pack.author).unwrap_or_default(),
        email: shared(packs, |pack| &pack.email).unwrap_or_default(),
        url: shared(packs, |pack| &pack.url).unwrap_or_default(),
        other_fields: shared(packs, |pack| &pack.other_fields).unwrap_or_default(),
        seed: shared(packs, |pack| &pack.seed).flatten(),
        origin: shared(packs, |pack| &pack.origin).flatten(),
        ..Pack::default()
    }
}

/// Adds the pack's notes to the merged pack, and as further notes those of its fields that the merged pack
/// does not share.
fn add_heading(merged: &mut Pack, pack: &Pack) {
    let mut lines = vec![
        labelled_unless("Merged from", &pack.title, &merged.title),
        labelled_unless("Its author", &pack.author, &merged.author),
        labelled_unless("Its email", &pack.email, &merged.email),
        labelled_unless("Its URL", &pack.url, &merged.url),
    ];
    let others = pack.other_fields.iter().filter(|_| pack.other_fields != merged.other_fields);
    lines.extend(others.map(|(name, value)| Some(format!("Its {name}: {value}"))));
    append_once(&mut merged.notes, &lines.into_iter().flatten().collect::<Vec<_>>().join("\n"));
    append_once(&mut merged.notes, &pack.notes);
    append_once(&mut merged.remarks, &pack.remarks);
}

/// `label: value`, unless the value is empty or equal to `known`.
fn labelled_unless(label: &str, value: &str, known: &str) -> Option<String> {
    (!value.is_empty() && value != known).then(|| format!("{label}: {value}"))
}

/// Adds lines to a text, unless it has them already.
fn append_once(text: &mut String, lines: &str) {
    if !lines.is_empty() && !format!("\n{text}\n").contains(&format!("\n{lines}\n")) {
        text.extend((!text.is_empty()).then_some('\n'));
        *text += lines;
    }
}

/// Gives `kept` the snapshots, credits and notes of a duplicate, with the moves translated to fit its own
/// board. Returns false if they cannot be translated.
fn merge_duplicate(kept: &mut Level, duplicate: &Level) -> bool {
    let Some(translation) = MoveTranslation::between(&duplicate.board, &kept.board) else { return false };
    // Keep the present solution as a snapshot, because a better one from the duplicate may replace it.
    kept.snapshots = kept.snapshots_and_solution();
    for snapshot in duplicate.snapshots_and_solution() {
        let snapshot = Snapshot { moves: translation.apply(&snapshot.moves), ..snapshot };
        if !kept.snapshots.contains(&snapshot) {
            Solution::from_lurd(&kept.board, &snapshot.moves)
                .into_iter()
                .for_each(|found| kept.offer_solution(found));
            kept.snapshots.push(snapshot);
        }
    }
    let is_only_numbered = duplicate.title.parse::<usize>().is_ok();
    let mut lines = vec![
        labelled_unless("Also titled", &duplicate.title, &kept.title).filter(|_| !is_only_numbered),
        labelled_unless("Also credited to", &duplicate.author, &kept.author),
        Some(duplicate.notes.clone()),
    ];
    for (name, value) in &duplicate.other_fields {
        let own = kept.other_fields.entry(name).or_insert_with(|| value.clone());
        lines.push((own != value).then(|| format!("Also {name}: {value}")));
    }
    lines.iter().flatten().for_each(|lines| append_once(&mut kept.notes, lines));
    true
}
