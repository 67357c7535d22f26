//! Writes XSB and .sok. A title or note that another program could take for a board, a label or
//! moves is marked as text.

use super::lines::Line;
use super::notes::starts_moves;
use super::text_reader::reads_as_title;
use crate::sokoban::{Level, Pack};

const MOVES_PER_LINE: usize = 70;

pub fn heading(pack: &Pack) -> String {
    let mut lines = vec![format!("Title: {}", pack.title)];
    add_credit(&mut lines, &pack.author, &pack.notes);
    lines.join("\n") + "\n"
}

/// `title_mark` starts the line above the board: `; ` in XSB, nothing in .sok.
pub fn level(level: &Level, number: usize, title_mark: &str) -> String {
    let mut lines = vec![String::new()];
    add_level(&mut lines, level, number, title_mark);
    lines.join("\n") + "\n"
}

/// Whether a reader takes this line as plain words and gives back `text`.
fn is_plain(line: &str, text: &str) -> bool {
    let line = Line::new(0, line);
    let could_be_board = !line.is_comment() && (text.contains('#') || !text.contains(char::is_alphanumeric));
    line.content() == text && !line.is_blank() && line.field().is_none() && !could_be_board
}

fn add_level(lines: &mut Vec<String>, level: &Level, number: usize, title_mark: &str) {
    let heading = format!("{title_mark}{}", level.title);
    let heading_serves = is_plain(&heading, &level.title) && reads_as_title(&Line::new(0, &heading));
    lines.push(if heading_serves { heading } else { format!("{title_mark}{number}") });
    lines.push(String::new());
    // A blank line would end the board.
    lines.extend(level.board.rows().into_iter().map(|row| if row.is_empty() { "-".to_owned() } else { row }));
    if !heading_serves {
        lines.push(format!("Title: {}", level.title));
    }
    add_credit(lines, &level.author, &level.notes);
    if let Some(solution) = &level.solution {
        lines.push("Solution".to_owned());
        let letters: Vec<char> = solution.to_string().chars().collect();
        lines.extend(letters.chunks(MOVES_PER_LINE).map(String::from_iter));
    }
}

fn add_credit(lines: &mut Vec<String>, author: &str, notes: &str) {
    if !author.is_empty() {
        lines.push(format!("Author: {author}"));
    }
    if !notes.is_empty() {
        lines.push("Comment:".to_owned());
        lines.extend(notes.lines().map(str::trim).map(|note| {
            if is_plain(note, note) && !starts_moves(note) {
                note.to_owned()
            } else {
                format!("; {note}").trim_end().to_owned()
            }
        }));
        lines.push("Comment-End:".to_owned());
    }
}
