//! Reads what a domain leaves for the seed to draw.

use super::error::SyntaxError;
use super::formula::{Scope, named_entries};
use super::node::{MAX_SECTION, Node, ReadResult, read_each};
use crate::story::model::formula::{Change, Effect};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::Backstory;

/// Adds the backstories to a domain that has its goals.
pub fn read_situation(root: &Node, scope: &Scope<'_>, domain: &mut LiftedDomain) -> ReadResult<()> {
    domain.backstories = named_entries(root, "backstory", MAX_SECTION)?
        .iter()
        .map(|(_, node)| scope.backstory(node))
        .collect::<ReadResult<_>>()?;
    Ok(())
}

impl Scope<'_> {
    pub fn backstory(&self, node: &Node) -> ReadResult<Backstory> {
        let fact = |text: &str| {
            let Effect { change: Change::Fact(fact, true), terms } = self.effect(text)? else {
                return Err(SyntaxError::NotAFact);
            };
            Ok((fact, self.domain.canonical(fact, self.domain.expand(&terms, &[], None).concat())))
        };
        Ok(Backstory {
            binding: Vec::new(),
            facts: read_each(node.allow(&["facts", "say", "recall"])?.require("facts")?.items(), |node| {
                node.parsed(fact)
            })?,
            say: self.templates(node.list("say"))?,
            recall: self.templates(node.list("recall"))?,
        })
    }
}
