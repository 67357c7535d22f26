//! Reads a domain's tree into a `LiftedDomain`: its actions, goals, endings and framing sentences.

use super::entities::read_declarations;
use super::entries::{each_entry, excuse_entry};
use super::formula::Scope;
use super::intentions::read_intentions;
use super::mistakes::all;
use super::mystery::{read_eliminations, read_mystery};
use super::node::{MAX_SECTION, Node, ReadResult, read_each};
use super::play_rules::read_play_rules;
use super::situation::read_situation;
use super::size::check_size;
use crate::story::model::goal::{Goal, GoalSpec};
use crate::story::model::lifted::{Ending, LiftedDomain};

const TOP_KEYS: [&str; 34] = [
    "version",
    "extends",
    "include",
    "title",
    "cast",
    "lengths",
    "reasons",
    "counters",
    "traits",
    "details",
    "draws",
    "premises",
    "pins",
    "wants",
    "threads",
    "default-goals",
    "attributes",
    "facts",
    "places",
    "actors",
    "items",
    "backstory",
    "actions",
    "goals",
    "openings",
    "beginnings",
    "endings",
    "closings",
    "play",
    "parts",
    "outcomes",
    "mystery",
    "eliminations",
    "notes",
];

/// Reads a tree that needs no other file. Mistakes after which reading can go on are noted in the tree's
/// `Mistakes`, and the domain is of no use if there are any.
pub fn read_domain(root: &Node) -> ReadResult<LiftedDomain> {
    let mistakes = root.mistakes();
    if mistakes.note(root.allow(&TOP_KEYS)).is_none() {
        let unknown = root.fields().iter().filter(|(key, _)| !TOP_KEYS.contains(&&*key.to_lowercase()));
        unknown.flat_map(|(_, node)| node.fields()).for_each(|(name, node)| excuse_entry(name, node));
    }
    let title = mistakes.note(root.text_or("title", "A story")).unwrap_or_default();
    let mut declarations = LiftedDomain { title, ..LiftedDomain::default() };
    read_declarations(root, &mut declarations)?;
    declarations.eliminations = read_eliminations(root, &Scope { domain: &declarations, params: Vec::new() });

    let scope = Scope { domain: &declarations, params: Vec::new() };
    let mut domain = declarations.clone();
    domain.actions = each_entry(root, "actions", MAX_SECTION, |name, node| scope.action(name, node));
    domain.goals = each_entry(root, "goals", MAX_SECTION, |name, node| scope.goal(name, node));
    domain.endings = each_entry(root, "endings", MAX_SECTION, |_, node| scope.ending(node));
    read_mystery(root, &scope, &mut domain);
    read_intentions(root, &scope, &mut domain);
    mistakes.note(read_situation(root, &scope, &mut domain));
    domain.play = read_play_rules(root, &scope, &domain);

    let spec = |text: &str| text.parse().and_then(|spec: GoalSpec| domain.goal(&spec.goal).map(|_| spec));
    (domain.openings, domain.beginnings, domain.closings, domain.default_goals) = all!(
        scope.templates(root.list("openings")),
        scope.templates(root.list("beginnings")),
        scope.templates(root.list("closings")),
        read_each(root.list("default-goals"), |node| node.parsed(spec)),
    )?;
    if mistakes.any() {
        return Ok(domain);
    }
    if domain.actions.is_empty() || domain.goals.is_empty() {
        return Err(root.error("a domain needs at least one of [actions] and one of [goals]"));
    }
    check_size(root, &domain)?;
    // The draw gives a story without default goals those of its premise.
    if domain.default_goals.is_empty() && domain.premises.iter().all(|premise| premise.goals.is_empty()) {
        domain
            .default_goals
            .extend(domain.goals.first().map(|it| GoalSpec { goal: it.name.clone(), count: 1 }));
    }
    Ok(domain)
}

impl Scope<'_> {
    fn goal(&self, name: &str, node: &Node) -> ReadResult<Goal> {
        let inner = self.with(node.allow(&["about", "for", "when", "subplot"])?, "for")?;
        let (about, when, subplot) = all!(
            node.text_or("about", ""),
            node.require("when").and_then(|when| inner.conditions(when.items())),
            node.flag("subplot"),
        )?;
        Ok(Goal { name: name.to_owned(), about, when, params: inner.params, subplot })
    }

    fn ending(&self, node: &Node) -> ReadResult<Ending> {
        let inner = self.with(node.allow(&["for", "when", "say"])?, "for")?;
        let (when, say) = all!(
            inner.conditions(node.list("when")),
            node.require("say").and_then(|say| inner.templates(say.items())),
        )?;
        Ok(Ending { when, say, params: inner.params })
    }
}
