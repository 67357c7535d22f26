//! Reads lists of templates such as `{killer} raised {weapon.the}`, and resolves the names in their slots.

use super::choice::{MAX_WEIGHT, MIN_WEIGHT, parse_pieces};
use super::error::SyntaxError;
use super::formula::Scope;
use super::node::{Node, ReadResult, read_each};
use crate::input::{ValueError, look_up};
use crate::story::model::choice::{Alternative, Piece};
use crate::story::model::template::{Slot, SlotForm, Template, TemplateGroup, Wordings};
use crate::story::model::term::EntityKind;

const FORMS: [(&str, SlotForm); 19] = [
    ("he", SlotForm::He),
    ("him", SlotForm::Him),
    ("his", SlotForm::His),
    ("himself", SlotForm::Himself),
    ("the", SlotForm::The),
    ("bare", SlotForm::Bare),
    ("in", SlotForm::In),
    ("name", SlotForm::Name),
    ("was", SlotForm::Was),
    ("intro", SlotForm::Intro),
    ("he!", SlotForm::AlwaysHe),
    ("him!", SlotForm::AlwaysHim),
    ("his!", SlotForm::AlwaysHis),
    ("she", SlotForm::He),
    ("herself", SlotForm::Himself),
    ("they", SlotForm::He),
    ("them", SlotForm::Him),
    ("their", SlotForm::His),
    ("themselves", SlotForm::Himself),
];

impl Scope<'_> {
    /// Reads a list whose items are templates, or tables of templates with conditions or a weight.
    pub fn templates(&self, nodes: &[Node]) -> ReadResult<Wordings> {
        self.groups(nodes, false)
    }

    /// Likewise, but a wording may be empty, to say that nothing is told.
    pub fn templates_or_silence(&self, nodes: &[Node]) -> ReadResult<Wordings> {
        self.groups(nodes, true)
    }

    fn groups(&self, nodes: &[Node], may_be_empty: bool) -> ReadResult<Wordings> {
        let mut groups = read_each(nodes, |node| self.template_group(node, may_be_empty))?;
        groups.retain(|group| !group.templates.is_empty());
        Ok(Wordings { groups: groups.into() })
    }

    fn template_group(&self, node: &Node, may_be_empty: bool) -> ReadResult<TemplateGroup> {
        let read = |node: &Node| node.parsed(|text| self.template(text, may_be_empty));
        if !node.is_table() {
            return Ok(TemplateGroup { when: Vec::new(), weight: Some(1.0), templates: vec![read(node)?] });
        }
        let weight = match (node.allow(&["when", "weight", "say"])?.get("weight"), node.get("when")) {
            (Some(weight), _) => Some(weight.number(MIN_WEIGHT, MAX_WEIGHT)?),
            (None, when) => when.is_none().then_some(1.0),
        };
        Ok(TemplateGroup {
            when: self.conditions(node.list("when"))?,
            weight,
            templates: read_each(node.require("say")?.items(), read)?,
        })
    }

    fn template(&self, text: &str, may_be_empty: bool) -> Result<Template, SyntaxError> {
        let pieces = parse_pieces(text, &|slot| self.slot(slot))?;
        if pieces.is_empty() && !may_be_empty {
            return Err(SyntaxError::EmptyTemplate);
        }
        Ok(Template { source: text.to_owned(), pieces: flattened(pieces) })
    }

    /// The pieces that a slot stands for. A possessive such as `{town's}` is a slot and its ending.
    fn slot(&self, text: &str) -> Result<Vec<Piece<Slot>>, SyntaxError> {
        let Some(owner) = text.strip_suffix("'s").or(text.strip_suffix("’s")) else {
            return Ok(vec![Piece::Slot(self.reference(text)?)]);
        };
        Ok(match self.reference(owner)? {
            Slot::Entity(term, SlotForm::Plain) => {
                vec![Piece::Slot(Slot::Entity(term, SlotForm::Possessive))]
            }
            slot => vec![Piece::Slot(slot), Piece::Text("'s".to_owned())],
        })
    }

    /// Resolves `x`, `x.FORM`, `x.DETAIL`, `DETAIL` or `why`. A parameter or an entity wins over the last two.
    fn reference(&self, text: &str) -> Result<Slot, SyntaxError> {
        let words: Vec<&str> = text.split('.').map(str::trim).collect();
        let (detail, of, rest) = match (self.name(words[0]), &words[1..]) {
            (Ok((term, _)), []) => return Ok(Slot::Entity(term, SlotForm::Plain)),
            (Ok((term, kind)), [form, rest @ ..]) => {
                let details = self.details(Some(kind));
                let names = FORMS.iter().map(|form| form.0).chain(details.iter().map(|detail| detail.0));
                let index = match look_up("form or detail", form, names) {
                    Err(_) if form.eq_ignore_ascii_case("her") => {
                        Err(SyntaxError::HerForm(words[0].to_owned()))
                    }
                    found => found.map_err(SyntaxError::from),
                }?;
                match index.checked_sub(FORMS.len()) {
                    None if rest.is_empty() => return Ok(Slot::Entity(term, FORMS[index].1)),
                    None => return Err(SyntaxError::MalformedSlot(text.to_owned())),
                    Some(index) => (details[index].1, Some(term), rest),
                }
            }
            (Err(_), []) if words[0].eq_ignore_ascii_case("why") => return Ok(Slot::Why),
            (Err(SyntaxError::Value(ValueError::UnknownName { what, known, .. })), rest) => {
                let details = self.details(None);
                let names = details.iter().map(|detail| detail.0).chain(known.iter().map(String::as_str));
                (details[look_up(what, words[0], names)?].1, None, rest)
            }
            (Err(error), _) => return Err(error),
        };
        match rest {
            [] => Ok(Slot::Detail { detail, of, with_article: false }),
            [word] if word.eq_ignore_ascii_case("a") => Ok(Slot::Detail { detail, of, with_article: true }),
            _ => Err(SyntaxError::MalformedSlot(text.to_owned())),
        }
    }

    /// The name and the index of each detail of a kind of entity, or of the story.
    fn details(&self, kind: Option<EntityKind>) -> Vec<(&str, usize)> {
        let details = self.domain.details.iter().enumerate().filter(|(_, detail)| detail.kind == kind);
        details.map(|(index, detail)| (detail.name.as_str(), index)).collect()
    }
}

/// Puts the pieces that each slot stands for in its place.
fn flattened(pieces: Vec<Piece<Vec<Piece<Slot>>>>) -> Vec<Piece<Slot>> {
    let flatten = |piece| match piece {
        Piece::Text(text) => vec![Piece::Text(text)],
        Piece::Slot(pieces) => pieces,
        Piece::Choice(choice) => {
            let inner = |Alternative { weight, pieces }| Alternative { weight, pieces: flattened(pieces) };
            vec![Piece::Choice(choice.into_iter().map(inner).collect())]
        }
    };
    pieces.into_iter().flat_map(flatten).collect()
}
