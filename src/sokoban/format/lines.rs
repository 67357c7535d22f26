//! The lines of an XSB or .sok file: which are boards, and what the others say.

use std::ops::Range;

use crate::sokoban::board::{is_floor, read_symbol};

#[derive(Clone, Copy)]
pub struct Line<'a> {
    pub number: usize,
    /// Without the `>` of quoted mail, or a comment after a row.
    pub text: &'a str,
}

/// The labels that mean something in the text around a board.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Key {
    Title,
    Collection,
    Author,
    Comment,
    CommentEnd,
    Solution,
}

fn is_symbol(letter: char) -> bool {
    letter == '\t' || read_symbol(letter).is_some()
}

impl<'a> Line<'a> {
    pub fn new(number: usize, raw: &'a str) -> Self {
        let quoting = &raw[..raw.len() - raw.trim_start_matches(['>', ' ', '\t']).len()];
        let line = Self { number, text: quoting.rfind('>').map_or(raw, |last| &raw[last + 1..]) };
        let before_comment = line.text.split_once(" ;").map(|(text, _)| Self { number, text });
        before_comment.filter(Self::is_row).unwrap_or(line)
    }

    /// Empty, or a `::` remark about the file format.
    pub fn is_blank(&self) -> bool {
        let text = self.text.trim_start();
        text.is_empty() || text.starts_with("::")
    }

    pub fn is_comment(&self) -> bool {
        self.text.trim_start().starts_with(';')
    }

    /// What the line says, without a comment's `;`.
    pub fn content(&self) -> &'a str {
        let text = self.text.trim();
        text.strip_prefix(';').map_or(text, str::trim_start)
    }

    /// The label of a line such as `Author: Ann`, and what follows it.
    pub fn field(&self) -> Option<(Key, &'a str)> {
        let (label, value) = match self.content().split_once(':') {
            Some((label, value)) => (label.trim_end(), Some(value.trim())),
            None => (self.content(), None),
        };
        let label = label.get(..label.len().min(24))?.to_ascii_lowercase();
        let key = match (label.as_str(), value) {
            ("title", Some(_)) => Key::Title,
            ("collection", Some(_)) => Key::Collection,
            ("author", Some(_)) => Key::Author,
            ("comment", Some(_)) => Key::Comment,
            ("comment-end" | "comment_end", _) => Key::CommentEnd,
            _ if label.split([' ', '/', '(']).take(2).any(|word| word == "solution") => Key::Solution,
            _ => return None,
        };
        Some((key, value.unwrap_or_default()))
    }

    /// Symbols and run lengths with a wall among them. The wall keeps a title like `500+` out.
    pub fn is_row(&self) -> bool {
        let text = self.text.trim_end();
        text.contains('#')
            && !text.ends_with(|last: char| last.is_ascii_digit())
            && text.chars().all(|c| is_symbol(c) || c.is_ascii_digit() || "()|".contains(c))
    }

    /// A line that belongs to the board when it has rows both above and below: a row without
    /// walls, or one with a typing mistake.
    fn is_inner_row(&self) -> bool {
        let text = self.text.trim_matches(|c| is_floor(c) || c == '\t');
        let walled = text.starts_with('#') && text.ends_with('#');
        let only_floor =
            text.chars().all(|c| is_floor(c) || c.is_ascii_digit()) && self.text.contains(['-', '_']);
        let symbols = self.text.chars().all(is_symbol);
        !self.is_blank()
            && (walled || symbols || only_floor && !self.ends_in_digit() || self.is_mistyped_row())
    }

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

    /// Boxes on goals above or below the outer wall.
    fn is_decoration(&self, width: usize) -> bool {
        let text = self.text.trim_end();
        text.contains('*') && text.len() <= width && text.chars().all(|c| c == '*' || is_floor(c))
    }

    fn ends_in_digit(&self) -> bool {
        self.text.trim_end().ends_with(|last: char| last.is_ascii_digit())
    }
}

/// Whether `text` could be part of a move list.
pub fn could_be_moves(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| "lurdLURD()[]* ".contains(c) || c.is_ascii_digit())
}

/// The lines of each board, in order.
pub fn find_boards(lines: &[Line<'_>]) -> Vec<Range<usize>> {
    let mut boards: Vec<Range<usize>> = Vec::new();
    let mut next = 0;
    while let Some(skipped) = lines[next..].iter().position(Line::is_row) {
        let first = next + skipped;
        let candidates = lines[first..].iter().take_while(|line| line.is_row() || line.is_inner_row());
        let last_row =
            candidates.enumerate().filter(|(_, line)| line.is_row()).last().map_or(0, |found| found.0);
        let rows = &lines[first..=first + last_row];
        let end = first + rows.len();

        let width = rows.iter().map(|line| line.text.len()).max().unwrap_or(0);
        let belongs = |line: &&Line<'_>| line.is_mistyped_row() || line.is_decoration(width);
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
