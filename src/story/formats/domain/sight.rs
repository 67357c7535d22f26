//! Reads the keys that say how an action, an `also` or a backstory looks from a point of view.

use super::formula::Scope;
use super::mistakes::all;
use super::node::{Node, ReadResult};
use crate::story::model::formula::Param;
use crate::story::model::sight::Sight;
use crate::story::model::term::{EntityKind, EntityType};

pub const SIGHT_KEYS: [&str; 4] = ["seen", "news", "unnoticed", "public"];

impl Scope<'_> {
    /// This scope with `viewer` as its last parameter. An earlier one of that name hides it.
    pub fn with_viewer(&self) -> Self {
        let of = EntityType { kind: EntityKind::Actor, with_trait: None };
        let mut inner = self.clone();
        inner.params.push(Param { name: "viewer".to_owned(), of, active_only: false });
        inner
    }

    pub fn sight(&self, node: &Node) -> ReadResult<Sight> {
        let inner = self.with_viewer();
        let (seen, news, unnoticed, is_public) = all!(
            inner.templates_or_silence(node.list("seen")),
            inner.templates_or_silence(node.list("news")),
            node.get("unnoticed").map(|when| inner.conditions(when.items())).transpose(),
            node.flag("public"),
        )?;
        Ok(Sight { seen, news, unnoticed, is_public })
    }
}
