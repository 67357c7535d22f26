//! Sorts the text that belongs to a level, or to a whole XSB or .sok file, into labelled fields, snapshots
//! and notes.

use super::credit::credited_name;
use super::lines::{FieldLabel, Line, could_be_moves, opens_with_any, starts_moves};
use crate::input::{printable, single_line};
use crate::sokoban::model::level::Snapshot;

/// Lines of text, from which the labelled fields are taken one by one. The rest are the notes.
#[derive(Default)]
pub struct Notes<'a>(pub Vec<Line<'a>>);

impl<'a> Notes<'a> {
    /// Removes the first line with this label, and gives its value unless that is empty.
    pub fn take(&mut self, field_label: FieldLabel) -> Option<&'a str> {
        let index = self.0.iter().position(|line| line.has_label(field_label))?;
        self.0.remove(index).field().map(|(_, value)| value).filter(|value| !value.is_empty())
    }

    /// The author from an `Author:` line, which is removed, or else from a credit such as `Copyright: Ann`,
    /// which stays among the notes.
    pub fn take_author(&mut self) -> String {
        let author = self.take(FieldLabel::Author).map(str::to_owned).or_else(|| {
            self.0.iter().filter(|line| !line.in_comment_block).find_map(|line| credited_name(line.content()))
        });
        single_line(&author.unwrap_or_default())
    }

    pub fn text(&self) -> String {
        printable(self.0.iter().filter_map(Line::note).collect::<Vec<_>>().join("\n").trim())
    }

    /// Adds the lines below a board, and returns the snapshots among them, each with its line number. As the
    /// .sok format specifies, the text after a snapshot's moves is that snapshot's notes.
    pub fn add_with_snapshots(&mut self, lines: &[Line<'a>]) -> Vec<(usize, Snapshot)> {
        let (mut snapshots, mut texts, mut text) = (Vec::new(), Vec::new(), Vec::new());
        let mut lines = lines;
        while let Some((line, rest)) = lines.split_first() {
            lines = rest;
            let (title, first) = match line.field() {
                Some((FieldLabel::Solution, value)) if starts_moves(value) => {
                    (line.content().split(':').next().unwrap_or_default(), value)
                }
                None if line.starts_moves() => {
                    (take_snapshot_title(&mut text).unwrap_or_default(), line.content())
                }
                _ => {
                    text.push(*line);
                    continue;
                }
            };
            let (wrapped, after) = rest.split_at(wrapped_lines(rest));
            let moves = [first].into_iter().chain(wrapped.iter().map(Line::content)).collect();
            snapshots.push((line.number, Snapshot::new(title, moves)));
            texts.push(std::mem::take(&mut text));
            lines = after;
        }
        texts.push(text);

        let mut texts = texts.into_iter();
        self.0.extend(texts.next().unwrap_or_default());
        let is_title = |line: &Line<'_>| line.has_label(FieldLabel::Title);
        let mut has_title = self.0.iter().any(is_title);
        for ((_, snapshot), mut text) in snapshots.iter_mut().zip(texts) {
            // Some files give the solution first, and the level's own fields after it.
            if !has_title && let Some(start) = text.iter().position(is_title) {
                self.0.extend(text.drain(start..));
                has_title = true;
            }
            snapshot.notes = Notes(text).text();
        }
        snapshots
    }
}

/// How many of the lines continue a list of moves. A line with only a number does so only if more moves
/// follow it.
fn wrapped_lines(lines: &[Line<'_>]) -> usize {
    let count =
        lines.iter().take_while(|line| !line.in_comment_block && could_be_moves(line.content())).count();
    let is_number = |line: &Line<'_>| line.content().chars().all(|c| c.is_ascii_digit());
    lines[..count].iter().rposition(|line| !is_number(line)).map_or(0, |last| last + 1)
}

/// Removes and returns the title of a list of moves from the text above it. That is the last line, if it
/// stands alone or calls itself a solution or a snapshot.
fn take_snapshot_title<'a>(text: &mut Vec<Line<'a>>) -> Option<&'a str> {
    let is_empty = |line: &Line<'_>| line.is_blank() || line.content().is_empty();
    let last = text.iter().rposition(|line| !is_empty(line))?;
    let (line, stands_alone) = (text[last], text[..last].last().is_none_or(is_empty));
    let title = match line.field() {
        Some((FieldLabel::SnapshotTitle, title)) => title,
        Some((FieldLabel::Solution, _)) => line.content(),
        None if stands_alone || opens_with_any(line.content(), &["solution", "snapshot", "savegame"]) => {
            line.content()
        }
        _ => return None,
    };
    text.remove(last);
    Some(title)
}
