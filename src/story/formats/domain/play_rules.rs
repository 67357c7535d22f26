//! Reads a domain's `[play]`, `[parts]` and `[outcomes]`.

use super::entries::each_entry;
use super::formula::Scope;
use super::mistakes::all;
use super::node::{MAX_SECTION, Node, ReadResult, read_each};
use crate::input::look_up;
use crate::story::model::goal::{Goal, GoalSpec};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::play_rules::{OutcomeRule, PartActors, PartRule, PlayRules};
use crate::story::model::term::EntityKind;

/// `domain` has its goals.
pub fn read_play_rules(root: &Node, scope: &Scope<'_>, domain: &LiftedDomain) -> PlayRules {
    let general = root.get("play").and_then(|node| root.mistakes().note(scope.general_rules(node, domain)));
    PlayRules {
        parts: each_entry(root, "parts", MAX_SECTION, |key, node| scope.part(key, node)),
        outcomes: each_entry(root, "outcomes", MAX_SECTION, |key, node| scope.outcome(key, node)),
        ..general.unwrap_or_default()
    }
}

impl Scope<'_> {
    fn general_rules(&self, node: &Node, domain: &LiftedDomain) -> ReadResult<PlayRules> {
        node.allow(&["trait", "goals", "status"])?;
        let of_actors = self.domain.drawn_traits.iter().filter(|(_, kind)| *kind == EntityKind::Actor);
        let traits: Vec<&str> = of_actors.map(|(name, _)| name.as_str()).collect();
        let declared = |text: &str| {
            look_up("trait of actors in `[traits]`", text, traits.iter().copied())
                .map(|it| traits[it].to_owned())
        };
        let spec = |text: &str| text.parse().and_then(|spec: GoalSpec| domain.goal(&spec.goal).map(|_| spec));
        let (player_trait, goals, status) = all!(
            node.get("trait").map(|name| name.parsed(declared)).transpose(),
            read_each(node.list("goals"), |goal| goal.parsed(spec)),
            self.with_viewer().templates(node.list("status")),
        )?;
        Ok(PlayRules { player_trait, goals, status, ..PlayRules::default() })
    }

    fn part(&self, key: &str, node: &Node) -> ReadResult<PartRule> {
        let actors = self.part_actors(node.allow(&["who", "about"])?.require("who")?, "who")?;
        Ok(PartRule { key: key.to_owned(), actors, about: node.text_or("about", "")? })
    }

    /// Reads the value of `key`, which is an actor or a trait of actors.
    pub fn part_actors(&self, who: &Node, key: &str) -> ReadResult<PartActors> {
        let actors = who.parsed(|name| match self.domain.find(name, Some(EntityKind::Actor)) {
            Ok(id) => Ok(PartActors::One(id)),
            Err(_) => self.read_type(name).map(PartActors::Each),
        })?;
        if matches!(&actors, PartActors::Each(of) if of.kind != EntityKind::Actor) {
            return Err(who.error(format!("`{key}` must be an actor, or a trait of actors")));
        }
        Ok(actors)
    }

    fn outcome(&self, key: &str, node: &Node) -> ReadResult<OutcomeRule> {
        let inner = self.with(node.allow(&["for", "when", "say", "good", "final"])?, "for")?;
        if !inner.params.first().is_some_and(|first| first.of.kind == EntityKind::Actor) {
            return Err(node.get("for").unwrap_or(node).error("the first of `for` must be the player"));
        }
        let (when, say, is_good, is_final) = all!(
            inner.conditions(node.list("when")),
            node.require("say").and_then(|say| inner.wordings_for_any_event(say)),
            node.flag("good"),
            node.flag("final"),
        )?;
        let goal =
            Goal { name: key.to_owned(), about: String::new(), params: inner.params, when, subplot: false };
        Ok(OutcomeRule { goal, say, is_good, is_final })
    }
}
