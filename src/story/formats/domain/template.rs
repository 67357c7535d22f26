//! Wordings: text with slots such as `{killer}`, `{killer.his}` and `{weapon.bare}`.

use super::Term;
use super::formula::Scope;
use crate::input::look_up;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `a rifle` at first and `the rifle` after; an actor's name, or a pronoun to open a sentence.
    Plain,
    Possessive,
    He,
    Him,
    His,
    Himself,
    The,
    Bare,
    /// A place with its preposition.
    In,
}

const FORMS: [(&str, Form); 7] = [
    ("he", Form::He),
    ("him", Form::Him),
    ("his", Form::His),
    ("himself", Form::Himself),
    ("the", Form::The),
    ("bare", Form::Bare),
    ("in", Form::In),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Piece {
    Text(String),
    Slot(Term, Form),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Template {
    pub pieces: Vec<Piece>,
}

impl Template {
    pub(super) fn parse(mut text: &str, scope: &Scope<'_>) -> Result<Self, String> {
        let mut pieces = Vec::new();
        while !text.is_empty() {
            let (plain, slot) =
                text.split_once('{').map_or((text, None), |(plain, rest)| (plain, Some(rest)));
            if plain.contains('}') {
                return Err("a `}` has no `{` before it".to_owned());
            }
            pieces.extend((!plain.is_empty()).then(|| Piece::Text(plain.to_owned())));
            let Some(slot) = slot else { break };
            let (slot, rest) = slot.split_once('}').ok_or("a `{` has no `}` after it")?;
            let (name, form) =
                match (slot.strip_suffix("'s").or(slot.strip_suffix("’s")), slot.split_once('.')) {
                    (Some(name), _) => (name, Form::Possessive),
                    (None, Some((name, form))) => {
                        (name, FORMS[look_up("form", form, FORMS.map(|(name, _)| name))?].1)
                    }
                    (None, None) => (slot, Form::Plain),
                };
            pieces.push(Piece::Slot(scope.name(name.trim())?.0, form));
            text = rest;
        }
        if pieces.is_empty() { Err("a wording cannot be empty".to_owned()) } else { Ok(Self { pieces }) }
    }

    /// Whether it opens with its first parameter and a verb, so that it can follow other words.
    pub fn opens_with_subject(&self) -> bool {
        matches!(self.pieces.as_slice(), [Piece::Slot(Term::Param(0), Form::Plain), Piece::Text(next), ..] if next.starts_with(' ') && !next.starts_with(" and "))
    }

    /// The fixed words, without the slots.
    pub fn words(&self) -> String {
        self.pieces
            .iter()
            .map(|piece| if let Piece::Text(text) = piece { text.as_str() } else { "_" })
            .collect()
    }
}
