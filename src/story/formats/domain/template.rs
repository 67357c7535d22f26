//! Parses a template such as `{killer} raised {weapon.the}`, and resolves the names in its slots.

use super::error::SyntaxError;
use super::formula::Scope;
use super::node::{Node, ReadResult, read_each};
use crate::input::look_up;
use crate::story::model::template::{SlotForm, Template, TemplateGroup, TemplatePart, Wordings};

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

impl Scope<'_> {
    pub fn templates(&self, nodes: &[Node]) -> ReadResult<Wordings> {
        read_each(nodes, |node| node.parsed(|text| parse_template(text, self)))
    }

    /// The groups that have conditions, in their order, and then all plain templates as one group.
    pub fn template_groups(&self, nodes: &[Node]) -> ReadResult<Vec<TemplateGroup>> {
        let (conditional_groups, plain): (Vec<Node>, Vec<Node>) =
            nodes.iter().cloned().partition(Node::is_table);
        let mut template_groups = read_each(&conditional_groups, |group| {
            let when = self.conditions(group.allow(&["when", "say"])?.require("when")?.items())?;
            Ok(TemplateGroup { when, templates: self.templates(group.require("say")?.items())? })
        })?;
        template_groups.push(TemplateGroup { when: Vec::new(), templates: self.templates(&plain)? });
        template_groups.retain(|group| !group.templates.is_empty());
        Ok(template_groups)
    }
}
