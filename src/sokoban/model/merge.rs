//! Joins packs into one and removes duplicate levels. Titles, credits, notes and solutions that would be lost
//! by this are kept, as notes if there is no better place.

use std::collections::HashMap;
use std::collections::hash_map::Entry::{Occupied, Vacant};

use super::level::{Level, Snapshot};
use super::pack::Pack;
use crate::sokoban::rules::solution::Solution;
use crate::sokoban::rules::symmetry::{self, MoveTranslation};

/// Joins the packs. Of levels that are the same puzzle, the first is kept. Also returns the number of
/// duplicates that were removed.
pub fn merge_packs(packs: Vec<Pack>) -> (Pack, usize) {
    let mut merged = shared_heading(&packs);
    let (mut index_by_puzzle, mut duplicates) = (HashMap::new(), 0);
    for pack in packs {
        add_heading(&mut merged, &pack);
        merged.warnings.extend(pack.warnings);
        for mut entry in pack.entries {
            let author = entry.as_mut().map_or_else(|invalid| &mut invalid.author, |level| &mut level.author);
            if author.is_empty() && pack.author != merged.author {
                author.clone_from(&pack.author);
            }
            if let Ok(level) = &entry {
                match index_by_puzzle.entry(symmetry::puzzle_key(&level.board)) {
                    Vacant(slot) => drop(slot.insert(merged.entries.len())),
                    Occupied(slot) => {
                        if let Ok(kept) = &mut merged.entries[*slot.get()]
                            && merge_duplicate(kept, level)
                        {
                            duplicates += 1;
                            continue;
                        }
                    }
                }
            }
            merged.entries.push(entry);
        }
    }
    (merged, duplicates)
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
