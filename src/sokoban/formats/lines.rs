//! Classifies the lines of an XSB or .sok file: rows of a board, labelled fields, moves, comments and plain
//! text.

use std::ops::Range;

use crate::sokoban::rules::board::{is_floor, read_symbol};

/// One line of a text file of levels, with its number counted from 1.
#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    /// The line without the `>` marks of quoted mail, and without a `;` comment that follows a board's row.
    pub text: &'a str,
    /// The line is in a block from `Comment:` to `Comment-End:`, where everything is plain text.
    pub in_comment_block: bool,
    opens_comment_block: bool,
}

/// The labels that mean something in the text around a board.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum FieldLabel {
    Title,
    Collection,
    Author,
    Email,
    Url,
    Comment,
    CommentEnd,
    Solution,
    /// Treewright's own label, for a snapshot's title that would be misread if it stood alone on a line.
    SnapshotTitle,
}

fn is_symbol(letter: char) -> bool {
    letter == '\t' || read_symbol(letter).is_some()
}

impl<'a> Line<'a> {
    pub fn new(number: usize, raw: &'a str) -> Self {
        let quoting = &raw[..raw.len() - raw.trim_start_matches(['>', ' ', '\t']).len()];
        let text = quoting.rfind('>').map_or(raw, |last| &raw[last + 1..]);
        let line = Self { number, text, in_comment_block: false, opens_comment_block: false };
        let before_comment = line.text.split_once(" ;").map(|(text, _)| Self { text, ..line });
        before_comment.filter(Self::is_row).unwrap_or(line)
    }

    /// Whether the line is empty or a `::` remark. Remarks separate paragraphs as empty lines do.
    pub fn is_blank(&self) -> bool {
        self.text.trim_start().is_empty() || self.is_remark()
    }

    pub fn is_remark(&self) -> bool {
        !self.in_comment_block && self.text.trim_start().starts_with("::")
    }

    pub fn starts_moves(&self) -> bool {
        !self.in_comment_block && starts_moves(self.content())
    }

    /// Whether it has the form `Label: value`, whatever the label.
    pub fn is_property(&self) -> bool {
        let (label, value) = self.content().split_once(':').unwrap_or_default();
        label.starts_with(char::is_alphabetic)
            && label.split(' ').count() <= 4
            && (value.is_empty() || value.starts_with(' '))
    }

    pub fn has_label(&self, wanted: FieldLabel) -> bool {
        self.field().is_some_and(|(field_label, _)| field_label == wanted)
    }

    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with(';')
    }

    /// What the line says, without a comment's `;`.
    pub fn content(&self) -> &'a str {
        let text = self.text.trim();
        text.strip_prefix(';').map_or(text, str::trim_start)
    }

    /// What the line adds to the notes. The markers of a comment block add nothing.
    pub fn note(&self) -> Option<&'a str> {
        if self.opens_comment_block {
            return self
                .content()
                .split_once(':')
                .map(|(_, words)| words.trim())
                .filter(|words| !words.is_empty());
        }
        (!self.has_label(FieldLabel::CommentEnd)).then(|| self.content())
    }

    /// The label of a line such as `Author: Ann`, and what follows it.
    pub fn field(&self) -> Option<(FieldLabel, &'a str)> {
        if self.in_comment_block {
            return None;
        }
        let (label, value) = match self.content().split_once(':') {
            Some((label, value)) => (label.trim_end(), Some(value.trim())),
            None => (self.content(), None),
        };
        let label = label.get(..label.len().min(24))?.to_ascii_lowercase();
        let field_label = match (label.as_str(), value) {
            ("title", Some(_)) => FieldLabel::Title,
            ("collection", Some(_)) => FieldLabel::Collection,
            ("author", Some(_)) => FieldLabel::Author,
            ("email", Some(_)) => FieldLabel::Email,
            ("url", Some(_)) => FieldLabel::Url,
            ("snapshot-title", Some(_)) => FieldLabel::SnapshotTitle,
            ("comment", Some(_)) => FieldLabel::Comment,
            ("comment-end" | "comment_end", _) => FieldLabel::CommentEnd,
            (_, Some(_)) if names_a_solution(&label) => FieldLabel::Solution,
            _ => return None,
        };
        Some((field_label, value.unwrap_or_default()))
    }

    /// Whether the line is certainly a row of a board: it has only board symbols and run lengths, and at
    /// least one wall. Requiring the wall keeps out a title such as `500+`.
    pub fn is_row(&self) -> bool {
        let text = self.text.trim_end();
        text.contains('#')
            && !text.ends_with(|last: char| last.is_ascii_digit())
            && text.chars().all(|c| is_symbol(c) || c.is_ascii_digit() || "()|".contains(c))
    }

    /// A line that belongs to the board when it has rows both above and below: a row without
    /// walls, or one with a typing mistake.
    pub fn is_inner_row(&self) -> bool {
        let text = self.text.trim_matches(|c| is_floor(c) || c == '\t');
        let walled = text.starts_with('#') && text.ends_with('#');
        let symbols = self.text.chars().all(is_symbol);
        !self.is_blank()
            && (walled || symbols || self.is_encoded_row_without_walls() || self.is_mistyped_row())
    }

    /// Whether it is a run-length encoded row outside the walls, such as `-|` or `2(3-*)`. Such a row can
    /// hold only floor and boxes on goals.
    fn is_encoded_row_without_walls(&self) -> bool {
        let is_square = |c: char| is_floor(c) || c == '*' || c == 'B' && self.text.contains('|');
        self.text.contains(['-', '_', '*', '|'])
            && !self.ends_in_digit()
            && self.text.trim().chars().all(|c| is_square(c) || c.is_ascii_digit() || "()|".contains(c))
    }

    /// Whether it is mostly board symbols, and so was probably meant as a row.
    fn is_mistyped_row(&self) -> bool {
        let text = self.text.trim();
        let symbols = text.chars().filter(|&c| is_symbol(c)).count();
        let mostly_symbols = symbols * 5 >= text.chars().count() * 3;
        mostly_symbols
            && text.matches('#').count() >= 2
            && !self.is_comment()
            && self.field().is_none()
            && !self.ends_in_digit()
    }

    /// Whether it is a row of boxes on goals that decorates a board above or below its outer wall. `5*` is
    /// such a row only if the board uses run lengths too; otherwise it is a note.
    fn is_decoration(&self, width: usize, board_is_encoded: bool) -> bool {
        let text = self.text.trim_end();
        let is_plain = text.chars().all(|c| c == '*' || is_floor(c));
        text.contains('*')
            && if is_plain {
                text.len() <= width
            } else {
                board_is_encoded && self.is_encoded_row_without_walls()
            }
    }

    fn ends_in_digit(&self) -> bool {
        self.text.trim_end().ends_with(|last: char| last.is_ascii_digit())
    }
}

/// Whether `text` could be part of a move list.
pub fn could_be_moves(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| "lurdLURD()[]{}* ".contains(c) || c.is_ascii_digit())
}

/// Whether `text` could be the first line of a list of moves, which needs at least one letter.
pub fn starts_moves(text: &str) -> bool {
    could_be_moves(text) && text.contains(|letter: char| letter.is_ascii_alphabetic())
}

/// Whether one of the first two words of a title is among `words`, in any letter case.
pub fn opens_with_any(title: &str, words: &[&str]) -> bool {
    let mut opening = title.split([' ', '/', '(', ':']).take(2);
    opening.any(|word| words.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

pub fn names_a_solution(title: &str) -> bool {
    opens_with_any(title, &["solution"])
}

/// Marks the blocks from `Comment:` to `Comment-End:`, in which even a board is text. A `Comment:` with no
/// matching end covers only its own line. Inside a block that was opened without a `;`, a marker that begins
/// with `;` is plain text.
pub fn mark_comment_blocks(lines: &mut [Line<'_>]) {
    let mut open: Option<usize> = None;
    for index in 0..lines.len() {
        if lines[index].is_comment() && open.is_some_and(|start| !lines[start].is_comment()) {
            continue;
        }
        match (lines[index].field(), open) {
            (Some((FieldLabel::Comment, _)), _) => open = Some(index),
            (Some((FieldLabel::CommentEnd, _)), Some(start)) => {
                lines[start].opens_comment_block = true;
                lines[start..index].iter_mut().for_each(|line| line.in_comment_block = true);
                open = None;
            }
            _ => {}
        }
    }
}

/// The range of lines of each board, in order.
pub fn find_boards(lines: &[Line<'_>]) -> Vec<Range<usize>> {
    let mut boards: Vec<Range<usize>> = Vec::new();
    let mut next = 0;
    while let Some(skipped) = lines[next..].iter().position(|line| line.is_row() && !line.in_comment_block) {
        let first = next + skipped;
        let candidates = lines[first..].iter().take_while(|line| line.is_row() || line.is_inner_row());
        let last_row =
            candidates.enumerate().filter(|(_, line)| line.is_row()).last().map_or(0, |found| found.0);
        let rows = &lines[first..=first + last_row];
        let end = first + rows.len();

        let width = rows.iter().map(|line| line.text.len()).max().unwrap_or(0);
        let is_encoded = rows.iter().any(|line| line.text.contains(|c: char| c.is_ascii_digit() || c == '|'));
        let belongs = |line: &&Line<'_>| line.is_mistyped_row() || line.is_decoration(width, is_encoded);
        let above = lines[next..first].iter().rev().take_while(belongs).count();
        let below = lines[end..].iter().take_while(belongs).count();
        next = end + below;
        // A rule or a banner of # signs in the notes is not a level.
        let has_pieces =
            lines[first - above..next].iter().any(|line| line.text.contains(['@', '+', '$', '*', '.', '|']));
        if has_pieces || rows.len() >= 3 && rows.iter().all(Line::is_row) {
            boards.push(first - above..next);
        }
    }
    boards
}

/// The rows of a board as lines to write. A blank line would end the board, so an empty row is written as
/// `-`.
pub fn board_lines(rows: &[String]) -> impl Iterator<Item = &str> {
    rows.iter().map(|row| if row.trim().is_empty() { "-" } else { row })
}

/// Whether a reader would take the rows of an invalid level for one board, and not for notes.
pub fn reads_as_board(rows: &[String]) -> bool {
    let lines: Vec<Line<'_>> = board_lines(rows).map(|row| Line::new(0, row)).collect();
    find_boards(&lines).first() == Some(&(0..lines.len()))
}
