//! Writes XSB and .sok files. A title or note that a reader could mistake for a board, a label or moves is
//! labelled or put in a comment block, so that it reads back unchanged.

use super::credit::credited_name;
use super::entry_text::EntryText;
use super::format::Format;
use super::lines::{FieldLabel, Line, board_lines, starts_moves};
use super::text_reader::reads_as_title;
use crate::sokoban::model::level::Snapshot;
use crate::sokoban::model::pack::Pack;

const MOVES_PER_LINE: usize = 70;

pub fn heading(pack: &Pack, format: Format) -> String {
    let names_collection =
        pack.notes.lines().any(|note| Line::new(0, note).has_label(FieldLabel::Collection));
    let label = if format == Format::Sok && !names_collection { "Collection" } else { "Title" };
    let mut lines: Vec<String> = pack.remarks.lines().map(as_remark).collect();
    lines.push(format!("{label}: {}", pack.title));
    let fields = [("Author", &pack.author), ("Email", &pack.email), ("Url", &pack.url)];
    let fields = fields.iter().filter(|(_, value)| !value.is_empty());
    lines.extend(fields.map(|(label, value)| format!("{label}: {value}")));
    lines.extend(level_or_pack_notes(&pack.notes, &pack.author, &[FieldLabel::Email, FieldLabel::Url]));
    lines.join("\n") + "\n"
}

fn as_remark(line: &str) -> String {
    if line.starts_with("::") { line.to_owned() } else { format!(":: {line}") }
}

pub fn level(level: &EntryText<'_>, number: usize, format: Format) -> String {
    let title_mark = if format == Format::Sok { "" } else { "; " };
    let heading = format!("{title_mark}{}", level.title);
    let heading_serves = is_text(&heading, level.title) && reads_as_title(&Line::new(0, &heading));
    let heading = if heading_serves { heading } else { format!("{title_mark}{number}") };
    let mut lines = vec![String::new(), heading, String::new()];
    lines.extend(board_lines(&level.rows).map(str::to_owned));
    if !heading_serves {
        lines.push(format!("Title: {}", level.title));
    }
    lines.extend((!level.author.is_empty()).then(|| format!("Author: {}", level.author)));
    lines.extend(level_or_pack_notes(level.notes, level.author, &[]));
    lines.extend(level.snapshots.iter().flat_map(snapshot_lines));
    lines.join("\n") + "\n"
}

/// Whether a reader would read `line` back as `text`, and could not take it for a row of a board.
fn is_text(line: &str, text: &str) -> bool {
    let line = Line::new(0, line);
    line.content() == text && !line.is_blank() && !line.is_row() && !line.is_inner_row()
}

/// The lines for notes. Properties such as `Date:` go outside a comment block and prose goes inside one,
/// which is where other programs look for them. A line with one of the labels in `more_fields` goes inside
/// too, or it would be read back as that field.
fn level_or_pack_notes(notes: &str, author: &str, more_fields: &[FieldLabel]) -> Vec<String> {
    note_lines(notes, |line| {
        line.is_property()
            && !more_fields
                .iter()
                .chain(&[FieldLabel::Author])
                .any(|&field_label| line.has_label(field_label))
            && (!author.is_empty() || credited_name(line.content()).is_none())
    })
}

/// Whether the line is a note even outside a comment block.
fn is_note(note: &str) -> bool {
    let is_structure = [FieldLabel::Title, FieldLabel::CommentEnd, FieldLabel::Solution]
        .map(|field_label| Line::new(0, note).has_label(field_label));
    is_text(note, note) && !starts_moves(note) && !is_structure.contains(&true)
}

/// The lines for notes. Those for which `stands_bare` is false, or that could be misread, go between
/// `Comment:` and `Comment-End:`.
fn note_lines(notes: &str, stands_bare: impl Fn(&Line<'_>) -> bool) -> Vec<String> {
    let (mut lines, mut in_block) = (Vec::new(), false);
    for note in notes.lines().map(str::trim) {
        let line = Line::new(0, note);
        let needs_block = if note.is_empty() { in_block } else { !(is_note(note) && stands_bare(&line)) };
        if std::mem::replace(&mut in_block, needs_block) != needs_block {
            lines.push(if in_block { "Comment:" } else { "Comment-End:" }.to_owned());
        }
        let is_escaped = in_block && !note.is_empty() && (!is_note(note) || line.field().is_some());
        lines.push(if is_escaped { format!("; {note}") } else { note.to_owned() });
    }
    lines.extend(in_block.then(|| "Comment-End:".to_owned()));
    lines
}

fn snapshot_lines(Snapshot { title, moves, notes }: &Snapshot) -> Vec<String> {
    let reads_back = match Line::new(0, title).field() {
        Some((field_label, value)) => field_label == FieldLabel::Solution && !starts_moves(value),
        None => !starts_moves(title),
    };
    let title =
        if reads_back && is_text(title, title) { title.clone() } else { format!("Snapshot-Title: {title}") };
    let mut lines = vec![String::new(), title];
    let mut rest = moves.as_str();
    // Lines are broken only after a letter and before another, so that each reads as moves and a run length
    // stays with what it repeats.
    let letter_from = |text: &str, start: usize| {
        text.get(start..)?.find(|c: char| c.is_ascii_alphabetic()).map(|offset| start + offset)
    };
    while let Some(last) =
        letter_from(rest, MOVES_PER_LINE - 1).filter(|last| letter_from(rest, last + 1).is_some())
    {
        lines.push(rest[..=last].to_owned());
        rest = &rest[last + 1..];
    }
    lines.push(rest.to_owned());
    lines.extend((!notes.is_empty()).then(String::new));
    lines.extend(note_lines(notes, |_| true));
    lines
}
