//! The text that belongs to a level or to a whole file: labelled fields, move lists and notes.

use super::lines::{Key, Line, could_be_moves};
use crate::input::printable;

/// Lines that read as moves.
pub struct SavedGame {
    pub line: usize,
    pub lurd: String,
    /// The file calls it a solution, so it is a fault if it is none.
    pub claimed: bool,
}

#[derive(Default)]
pub struct Notes<'a> {
    pub title: Option<&'a str>,
    pub collection: Option<&'a str>,
    pub author: Option<&'a str>,
    pub games: Vec<SavedGame>,
    /// Everything else.
    pub text: Vec<&'a str>,
}

impl<'a> Notes<'a> {
    pub fn add(&mut self, lines: &[Line<'a>]) {
        let has_key = |line: &Line<'_>, wanted| line.field().is_some_and(|(key, _)| key == wanted);
        let last_comment_end = lines.iter().rposition(|line| has_key(line, Key::CommentEnd));
        let mut index = 0;
        while let Some(line) = lines.get(index) {
            index += 1;
            let rest = &lines[index..];
            match line.field() {
                Some((Key::Title, value)) if self.title.is_none() => self.title = Some(value),
                Some((Key::Author, value)) if self.author.is_none() => self.author = Some(value),
                Some((Key::Collection, value)) if self.collection.is_none() => self.collection = Some(value),
                Some((Key::Comment, value)) => {
                    self.text.extend((!value.is_empty()).then_some(value));
                    if last_comment_end.is_some_and(|end| end >= index) {
                        let inside = rest
                            .iter()
                            .take_while(|line| line.is_comment() || !has_key(line, Key::CommentEnd));
                        index += inside.map(|line| self.text.push(line.content())).count() + 1;
                    }
                }
                Some((Key::CommentEnd, _)) => {}
                Some((Key::Solution, value)) => {
                    let inline = if starts_moves(value) { value } else { "" };
                    let (taken, lurd) = gather_moves(inline, rest);
                    if starts_moves(&lurd) {
                        index += taken;
                        self.games.push(SavedGame { line: line.number, lurd, claimed: true });
                    } else {
                        self.text.push(line.content());
                    }
                }
                None if starts_moves(line.content()) => {
                    let (taken, lurd) = gather_moves(line.content(), rest);
                    index += taken;
                    self.games.push(SavedGame { line: line.number, lurd, claimed: false });
                }
                _ if line.is_blank() => self.text.push(""),
                _ => self.text.push(line.content()),
            }
        }
    }

    /// The free text, followed by `more` lines.
    pub fn free_text(&self, more: &[&str]) -> String {
        let lines: Vec<&str> = self.text.iter().chain(more).copied().collect();
        printable(lines.join("\n").trim())
    }
}

pub fn starts_moves(text: &str) -> bool {
    could_be_moves(text) && text.contains(|letter: char| letter.is_ascii_alphabetic())
}

/// `first` and the lines that continue it, with their number.
fn gather_moves(first: &str, rest: &[Line<'_>]) -> (usize, String) {
    let wrapped: Vec<&str> = rest.iter().map(Line::content).take_while(|text| could_be_moves(text)).collect();
    (wrapped.len(), first.to_owned() + &wrapped.concat())
}
