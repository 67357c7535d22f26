//! Reads a domain's wants and threads, and the wants that each action serves.

use super::entries::each_entry;
use super::error::SyntaxError;
use super::formula::Scope;
use super::mistakes::all;
use super::node::{MAX_SECTION, Node, ReadResult};
use super::syntax::split_call;
use crate::input::look_up;
use crate::story::model::intention::{Thread, Want};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::regression::{MAX_PLAN, Purpose, add_reasons};
use crate::story::model::term::{EntityKind, Term};

/// The most events that a domain may ask a story to have.
const MAX_LENGTH: i32 = 60;

/// Adds the wants, the threads and the actions' reasons to a domain that has its actions.
pub fn read_intentions(root: &Node, scope: &Scope<'_>, domain: &mut LiftedDomain) {
    domain.wants = each_entry(root, "wants", MAX_SECTION, |name, node| scope.want(name, node));
    domain.threads = each_entry(root, "threads", MAX_SECTION, |_, node| scope.thread(node));
    let choice = |node: &Node| node.parsed(|text| look_up("choice", text, ["required", "preferred"]));
    domain.reasons_are_optional =
        root.get("reasons").and_then(|node| root.mistakes().note(choice(node))) == Some(1);
    domain.lengths = root.get("lengths").and_then(|node| root.mistakes().note(read_lengths(node)));

    let (mut nodes, mut purposes) = (Vec::new(), Vec::new());
    for (name, node) in root.section("actions").unwrap_or_default() {
        let Ok(action) = domain.action(name) else { continue };
        let scope = Scope { params: domain.actions[action].params.clone(), ..scope.clone() };
        for node in node.list("serves") {
            if let Some(purpose) =
                root.mistakes().note(node.parsed(|text| scope.purpose(text, action, &domain.wants)))
            {
                purposes.push(purpose);
                nodes.push(node);
            }
        }
    }
    // An action that could not be read would be missing from the chains.
    for index in if root.mistakes().any() { Vec::new() } else { add_reasons(domain, &purposes) } {
        let Purpose { action, want, .. } = purposes[index];
        nodes[index].note(format!(
            "`{}` cannot serve `{}`: none of its effects leads to the want's `until`, by itself or by way of {MAX_PLAN} more actions",
            domain.actions[action].name, domain.wants[want].name
        ));
    }
}

fn read_lengths(node: &Node) -> ReadResult<[usize; 3]> {
    node.allow(&["short", "medium", "long"])?;
    let events = |length| node.require(length)?.whole(1, MAX_LENGTH).map(|events| events as usize);
    all!(events("short"), events("medium"), events("long")).map(Into::into)
}

impl Scope<'_> {
    fn want(&self, name: &str, node: &Node) -> ReadResult<Want> {
        let inner = self.with(node.allow(&["for", "when", "until", "say"])?, "for")?;
        if !inner.params.first().is_some_and(|first| first.of.kind == EntityKind::Actor) {
            return Err(node
                .get("for")
                .unwrap_or(node)
                .error("the first of `for` must be the actor who has the want"));
        }
        let (when, until, say) = all!(
            inner.conditions(node.list("when")),
            node.require("until").and_then(|until| inner.conditions(until.items())),
            node.require("say").and_then(|say| inner.templates(say.items())),
        )?;
        Ok(Want { name: name.to_owned(), when, until, say, params: inner.params })
    }

    fn thread(&self, node: &Node) -> ReadResult<Thread> {
        let inner = self.with(node.allow(&["for", "when", "about", "say"])?, "for")?;
        let (when, about, say) = all!(
            node.require("when").and_then(|when| inner.conditions(when.items())),
            node.require("about").and_then(|about| inner.templates(about.items())),
            inner.templates(node.list("say")),
        )?;
        Ok(Thread { when, about, say, params: inner.params })
    }

    /// Parses an item of `serves`: `revenge(killer, victim)`, or just `revenge`.
    fn purpose(&self, text: &str, action: usize, wants: &[Want]) -> Result<Purpose, SyntaxError> {
        let find = |name| look_up("want", name, wants.iter().map(|want| want.name.as_str()));
        if !text.contains('(') {
            let want = find(text)?;
            let others = wants[want].params[1..].iter().map(|param| Term::Any(param.of.clone()));
            return Ok(Purpose {
                action,
                want,
                arguments: [Term::Param(0)].into_iter().chain(others).collect(),
            });
        }
        let call = split_call(text)?;
        if !call.rest.is_empty() || !call.positive {
            return Err(SyntaxError::MalformedCall(text.to_owned()));
        }
        let want = find(call.name)?;
        let kinds: Vec<&[EntityKind]> =
            wants[want].params.iter().map(|it| std::slice::from_ref(&it.of.kind)).collect();
        let arguments = self.terms(&call, &kinds)?;
        if arguments[0] != Term::Param(0) {
            return Err(SyntaxError::WantOfAnother(call.name.to_owned()));
        }
        Ok(Purpose { action, want, arguments })
    }
}
