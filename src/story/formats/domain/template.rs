//! Parses a template such as `{killer} raised {weapon.the}`, and resolves the names in its slots.

use super::error::SyntaxError;
use super::formula::Scope;
use crate::input::look_up;
use crate::story::model::template::{SlotForm, Template, TemplatePart};

const FORMS: [(&str, SlotForm); 7] = [
    ("he", SlotForm::He),
    ("him", SlotForm::Him),
    ("his", SlotForm::His),
    ("himself", SlotForm::Himself),
    ("the", SlotForm::The),
    ("bare", SlotForm::Bare),
    ("in", SlotForm::In),
];

pub fn parse_template(mut text: &str, scope: &Scope<'_>) -> Result<Template, SyntaxError> {
    let mut parts = Vec::new();
    while !text.is_empty() {
        let (plain, slot) = text.split_once('{').map_or((text, None), |(plain, rest)| (plain, Some(rest)));
        if plain.contains('}') {
            return Err(SyntaxError::UnopenedSlot);
        }
        parts.extend((!plain.is_empty()).then(|| TemplatePart::Text(plain.to_owned())));
        let Some(slot) = slot else { break };
        let (slot, rest) = slot.split_once('}').ok_or(SyntaxError::UnclosedSlot)?;
        let (name, form) = match (slot.strip_suffix("'s").or(slot.strip_suffix("’s")), slot.split_once('.'))
        {
            (Some(name), _) => (name, SlotForm::Possessive),
            (None, Some((name, form))) => {
                (name, FORMS[look_up("form", form, FORMS.map(|(name, _)| name))?].1)
            }
            (None, None) => (slot, SlotForm::Plain),
        };
        parts.push(TemplatePart::Slot(scope.name(name.trim())?.0, form));
        text = rest;
    }
    if parts.is_empty() { Err(SyntaxError::EmptyTemplate) } else { Ok(Template { parts }) }
}
