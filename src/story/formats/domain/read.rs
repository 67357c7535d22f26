//! Reads a domain file into a `Domain`: its actions, goals, backstories, endings and framing sentences.

use std::path::Path;
use std::sync::Arc;

use super::built_in::built_in_source;
use super::entities::{named_entries, read_declarations};
use super::error::SyntaxError;
use super::flatten::self_contained;
use super::formula::Scope;
use super::node::Node;
use super::size::GroundSize;
use super::template::parse_template;
use crate::input::{InputError, Source, ValueError, look_up};
use crate::story::model::domain::Domain;
use crate::story::model::goal_spec::GoalSpec;
use crate::story::model::lifted::{
    Action, Backstory, BelievabilityRule, Change, Condition, ConditionalEffect, Effect, Ending, Goal,
    LiftedDomain, Recall, TemplateGroup,
};
use crate::story::model::template::Template;
use crate::story::model::term::EntityKind;

const VERSION: i32 = 1;
const MAX_BYTES: usize = 1 << 20;
/// The most entries that a section such as `[actions]` may have.
const MAX_SECTION: usize = 500;
const TOP_KEYS: [&str; 16] = [
    "version",
    "extends",
    "title",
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
];

type ReadResult<T> = Result<T, InputError>;

fn read_each<T>(nodes: &[Node], read: impl FnMut(&Node) -> ReadResult<T>) -> ReadResult<Vec<T>> {
    nodes.iter().map(read).collect()
}

/// The file's TOML, merged over that of the built-in domain that it extends, if any.
fn with_base(source: &Source) -> ReadResult<Node> {
    let root = Node::parse(source)?;
    if let Some(node) = root.get("version")
        && node.whole(1, i32::MAX)? > VERSION
    {
        return Err(node.error(format!(
            "this Treewright reads domains of version {VERSION}; upgrade it to use a newer one"
        )));
    }
    match root.allow(&TOP_KEYS)?.get("extends") {
        Some(base) => Ok(with_base(&base.parsed(built_in_source)?)?.merged(root)),
        None => Ok(root),
    }
}

impl Domain {
    /// Reads a domain file. `docs/domains.md` describes the language.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, InputError> {
        Self::from_source(&Source::read(path.as_ref())?)
    }

    /// Reads a domain from the text of a domain file.
    pub fn parse(text: &str) -> Result<Self, InputError> {
        Self::from_source(&Source::from_bytes("domain", text.as_bytes())?)
    }

    /// One of the domains that come with Treewright: `crime`, `crime-large`, `detective` or `fairy-tale`.
    pub fn built_in(name: &str) -> Result<Self, ValueError> {
        Ok(Self::from_source(&built_in_source(name)?).expect("the tests read every built-in domain"))
    }

    pub(crate) fn from_source(source: &Source) -> ReadResult<Self> {
        // The file is read as written before its base is merged in, so that a mistake is reported with a
        // line number of the writer's own file.
        let as_written = LiftedDomain::read(source).map_err(|error| {
            if error.file == source.name {
                error
            } else {
                source.error(format!("in the domain that it extends, {error}"))
            }
        })?;
        let text = self_contained(source).map_err(|cause| source.error(cause))?;
        // A story records the file's name, not where it was on somebody's disk.
        let name = Path::new(&source.name)
            .file_name()
            .map_or(source.name.clone(), |name| name.to_string_lossy().into_owned());
        let is_unchanged = text == source.text;
        let source = Source { name, text, encoding_warning: source.encoding_warning.clone() };
        let lifted = if is_unchanged { as_written } else { LiftedDomain::read(&source)? };
        Ok(Self { lifted: Arc::new(lifted), source: Arc::new(source) })
    }
}

impl LiftedDomain {
    fn read(source: &Source) -> ReadResult<Self> {
        if source.text.len() > MAX_BYTES {
            return Err(source.error("it is larger than the limit of 1 MB for a domain"));
        }
        let root = with_base(source)?;
        let mut declarations = Self { title: root.text_or("title", "A story")?, ..Self::default() };
        read_declarations(&root, &mut declarations)?;

        let scope = Scope { domain: &declarations, params: Vec::new() };
        let mut size = GroundSize { domain: &declarations, total: 0.0 };
        let mut domain = declarations.clone();
        for (name, node) in named_entries(&root, "actions", MAX_SECTION)? {
            let action = scope.action(name, node)?;
            size.add(node, size.of_action(&action))?;
            domain.actions.push(action);
        }
        for (name, node) in named_entries(&root, "goals", MAX_SECTION)? {
            let inner = scope.with(node.allow(&["about", "for", "when", "subplot"])?, "for")?;
            let goal = Goal {
                name: name.clone(),
                about: node.text_or("about", "")?,
                when: inner.conditions(node.require("when")?.items())?,
                params: inner.params,
                subplot: node.flag("subplot")?,
            };
            size.add(node, size.bindings(&goal.params) * size.of_conditions(&goal.when))?;
            domain.goals.push(goal);
        }
        for (_, node) in named_entries(&root, "endings", MAX_SECTION)? {
            let inner = scope.with(node.allow(&["for", "when", "say"])?, "for")?;
            let ending = Ending {
                when: inner.conditions(node.list("when"))?,
                say: inner.templates(node.require("say")?.items())?,
                params: inner.params,
            };
            size.add(node, size.bindings(&ending.params) * size.of_conditions(&ending.when))?;
            domain.endings.push(ending);
        }
        domain.backstories = named_entries(&root, "backstory", MAX_SECTION)?
            .iter()
            .map(|(_, node)| scope.backstory(node))
            .collect::<ReadResult<_>>()?;
        domain.openings = scope.templates(root.list("openings"))?;
        domain.beginnings = scope.templates(root.list("beginnings"))?;
        domain.closings = scope.templates(root.list("closings"))?;
        if domain.actions.is_empty() || domain.goals.is_empty() {
            return Err(root.error("a domain needs at least one of [actions] and one of [goals]"));
        }
        let spec = |text: &str| text.parse().and_then(|spec: GoalSpec| domain.goal(&spec.goal).map(|_| spec));
        let mut goal_specs = read_each(root.list("default-goals"), |node| node.parsed(spec))?;
        if goal_specs.is_empty() {
            goal_specs.push(GoalSpec { goal: domain.goals[0].name.clone(), count: 1 });
        }
        Ok(Self { default_goals: goal_specs, ..domain })
    }
}

impl Scope<'_> {
    /// This scope with the parameters that `node` lists under `key`.
    fn with(&self, node: &Node, key: &str) -> ReadResult<Self> {
        let mut inner = self.clone();
        read_each(node.list(key), |param| param.parsed(|text| inner.declare(text)))?;
        Ok(inner)
    }

    fn conditions(&self, nodes: &[Node]) -> ReadResult<Vec<Condition>> {
        Ok(read_each(nodes, |node| node.parsed(|text| self.condition(text)))?.concat())
    }

    fn effects(&self, nodes: &[Node]) -> ReadResult<Vec<Effect>> {
        read_each(nodes, |node| node.parsed(|text| self.effect(text)))
    }

    fn templates(&self, nodes: &[Node]) -> ReadResult<Vec<Template>> {
        read_each(nodes, |node| node.parsed(|text| parse_template(text, self)))
    }

    /// The groups that have conditions, in their order, and then all plain templates as one group.
    fn template_groups(&self, nodes: &[Node]) -> ReadResult<Vec<TemplateGroup>> {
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

    fn action(&self, name: &str, node: &Node) -> ReadResult<Action> {
        node.allow(&[
            "params",
            "when",
            "effects",
            "also",
            "believability",
            "rules",
            "say",
            "recall",
            "titles",
        ])?;
        let scope = self.with(node, "params")?;
        if !scope.params.first().is_some_and(|first| first.active_only || first.of.kind == EntityKind::Place)
        {
            return Err(node.get("params").unwrap_or(node).error(
                "the first of `params` must be the actor who acts (not `any`), or the place where it happens",
            ));
        }
        let say = scope.template_groups(node.require("say")?.items())?;
        if !say.last().is_some_and(|last| last.when.is_empty()) {
            return Err(node.require("say")?.error("`say` needs at least one wording with no `when`"));
        }
        let own = ConditionalEffect {
            effects: scope.effects(node.list("effects"))?,
            ..ConditionalEffect::default()
        };
        let further = read_each(node.list("also"), |node| {
            let inner = scope.with(node.allow(&["for", "when", "effects", "say"])?, "for")?;
            let (when, effects) =
                (inner.conditions(node.list("when"))?, inner.effects(node.require("effects")?.items())?);
            Ok(ConditionalEffect {
                params: inner.params[scope.params.len()..].to_vec(),
                when,
                effects,
                say: inner.template_groups(node.list("say"))?,
            })
        })?;
        let recall = |(fact, node): &(String, Node)| {
            let fact = look_up("fact", fact, self.domain.facts.iter().map(|fact| fact.name.as_str()))
                .map_err(|cause| node.error(cause))?;
            Ok(Recall { fact, templates: scope.templates(node.items())? })
        };
        Ok(Action {
            name: name.to_owned(),
            preconditions: scope.conditions(node.list("when"))?,
            conditional_effects: [vec![own], further].concat(),
            believability: node.require("believability")?.number(0.0, 1.0)?,
            rules: read_each(node.list("rules"), |node| scope.rule(node))?,
            say,
            recalls: node.section("recall")?.iter().map(recall).collect::<ReadResult<_>>()?,
            titles: scope.templates(node.list("titles"))?,
            params: scope.params,
        })
    }

    fn rule(&self, node: &Node) -> ReadResult<BelievabilityRule> {
        let (key, conditions) =
            match (node.allow(&["when", "unless", "times", "why"])?.get("when"), node.get("unless")) {
                (Some(when), None) => ("when", when.items()),
                (None, Some(unless)) => ("unless", unless.items()),
                _ => return Err(node.error("a rule has either `when` or `unless`")),
            };
        let as_written =
            format!("{key} {}", read_each(conditions, |node| node.text().map(str::to_owned))?.join(" and "));
        Ok(BelievabilityRule {
            when: self.conditions(conditions)?,
            unless: key == "unless",
            times: node.require("times")?.number(0.0, 1000.0)?,
            why: node.text_or("why", &as_written)?,
        })
    }

    fn backstory(&self, node: &Node) -> ReadResult<Backstory> {
        let fact = |text: &str| {
            let Effect { change: Change::Fact(fact, true), terms } = self.effect(text)? else {
                return Err(SyntaxError::NotAFact);
            };
            Ok((fact, self.domain.canonical(fact, self.domain.expand(&terms, &[], None).concat())))
        };
        Ok(Backstory {
            facts: read_each(node.allow(&["facts", "say", "recall"])?.require("facts")?.items(), |node| {
                node.parsed(fact)
            })?,
            say: self.templates(node.list("say"))?,
            recall: self.templates(node.list("recall"))?,
        })
    }
}
