//! Reads a domain file: its actions, goals, backstories and the words around a story.

use super::cast::{named, read_cast};
use super::formula::Scope;
use super::node::Node;
use super::size::Size;
use super::{
    Action, Backstory, Change, Condition, Consequence, Domain, Effect, Ending, Goal, Kind, Recall, Rule,
    Template, Wording, built_in, look_up,
};
use crate::input::{InputError, Source};
use crate::story::Wish;

const VERSION: i32 = 1;
const MAX_BYTES: usize = 1 << 20;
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

type Read<T> = Result<T, InputError>;

fn each<T>(nodes: &[Node], read: impl FnMut(&Node) -> Read<T>) -> Read<Vec<T>> {
    nodes.iter().map(read).collect()
}

/// The file laid on the built-in domain that it extends, if any.
fn with_base(source: &Source) -> Read<Node> {
    let root = Node::parse(source)?;
    if let Some(node) = root.get("version")
        && node.whole(1, i32::MAX)? > VERSION
    {
        return Err(node.error(format!(
            "this Treewright reads domains of version {VERSION}; upgrade it to use a newer one"
        )));
    }
    match root.allow(&TOP_KEYS)?.get("extends") {
        Some(base) => Ok(with_base(&base.parsed(built_in)?)?.merged(root)),
        None => Ok(root),
    }
}

/// A domain, and a text of it that needs no other file.
#[derive(Clone, Debug)]
pub struct DomainFile {
    pub source: Source,
    pub domain: Domain,
}

impl DomainFile {
    pub fn read(source: &Source) -> Read<Self> {
        // First as written, so that a mistake gets its own line.
        let as_written = Domain::read(source).map_err(|error| {
            if error.file == source.name {
                error
            } else {
                source.error(format!("in the domain that it extends, {error}"))
            }
        })?;
        let text = Domain::self_contained(source).map_err(|cause| source.error(cause))?;
        // A story records the file's name, not where it was on somebody's disk.
        let name = std::path::Path::new(&source.name)
            .file_name()
            .map_or(source.name.clone(), |name| name.to_string_lossy().into_owned());
        let is_unchanged = text == source.text;
        let source = Source { name, text, doubt: source.doubt.clone() };
        let domain = if is_unchanged { as_written } else { Domain::read(&source)? };
        Ok(Self { domain, source })
    }

    /// The file's name without its extension.
    pub fn name(&self) -> &str {
        self.source.name.trim_end_matches(".toml")
    }
}

impl Domain {
    fn read(source: &Source) -> Read<Self> {
        if source.text.len() > MAX_BYTES {
            return Err(source.error("it is larger than the limit of 1 MB for a domain"));
        }
        let root = with_base(source)?;
        let mut cast = Self { title: root.text_or("title", "A story")?, ..Self::default() };
        read_cast(&root, &mut cast)?;

        let scope = Scope { domain: &cast, params: Vec::new() };
        let mut size = Size { domain: &cast, total: 0.0 };
        let mut domain = cast.clone();
        for (name, node) in named(&root, "actions", MAX_SECTION)? {
            let action = scope.action(name, node)?;
            size.add(node, size.of_action(&action))?;
            domain.actions.push(action);
        }
        for (name, node) in named(&root, "goals", MAX_SECTION)? {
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
        for (_, node) in named(&root, "endings", MAX_SECTION)? {
            let inner = scope.with(node.allow(&["for", "when", "say"])?, "for")?;
            let ending = Ending {
                when: inner.conditions(node.list("when"))?,
                say: inner.templates(node.require("say")?.items())?,
                params: inner.params,
            };
            size.add(node, size.bindings(&ending.params) * size.of_conditions(&ending.when))?;
            domain.endings.push(ending);
        }
        domain.backstories = named(&root, "backstory", MAX_SECTION)?
            .iter()
            .map(|(_, node)| scope.backstory(node))
            .collect::<Read<_>>()?;
        domain.openings = scope.templates(root.list("openings"))?;
        domain.beginnings = scope.templates(root.list("beginnings"))?;
        domain.closings = scope.templates(root.list("closings"))?;
        if domain.actions.is_empty() || domain.goals.is_empty() {
            return Err(root.error("a domain needs at least one of [actions] and one of [goals]"));
        }
        let wish = |text: &str| text.parse().and_then(|wish: Wish| domain.goal(&wish.goal).map(|_| wish));
        let mut wishes = each(root.list("default-goals"), |node| node.parsed(wish))?;
        if wishes.is_empty() {
            wishes.push(Wish { goal: domain.goals[0].name.clone(), count: 1 });
        }
        Ok(Self { default_goals: wishes, ..domain })
    }

    pub fn goal(&self, name: &str) -> Result<usize, String> {
        look_up("goal", name, self.goals.iter().map(|goal| goal.name.as_str())).map_err(String::from)
    }

    pub fn action(&self, name: &str) -> Result<usize, String> {
        look_up("action", name, self.actions.iter().map(|action| action.name.as_str())).map_err(String::from)
    }
}

impl Scope<'_> {
    /// This scope with the parameters that `node` lists under `key`.
    fn with(&self, node: &Node, key: &str) -> Read<Self> {
        let mut inner = self.clone();
        each(node.list(key), |param| param.parsed(|text| inner.declare(text)))?;
        Ok(inner)
    }

    fn conditions(&self, nodes: &[Node]) -> Read<Vec<Condition>> {
        Ok(each(nodes, |node| node.parsed(|text| self.condition(text)))?.concat())
    }

    fn effects(&self, nodes: &[Node]) -> Read<Vec<Effect>> {
        each(nodes, |node| node.parsed(|text| self.effect(text)))
    }

    fn templates(&self, nodes: &[Node]) -> Read<Vec<Template>> {
        each(nodes, |node| node.parsed(|text| Template::parse(text, self)))
    }

    /// The groups with conditions in their order, then the plain wordings as one group.
    fn wordings(&self, nodes: &[Node]) -> Read<Vec<Wording>> {
        let (groups, plain): (Vec<Node>, Vec<Node>) = nodes.iter().cloned().partition(Node::is_table);
        let mut wordings = each(&groups, |group| {
            let when = self.conditions(group.allow(&["when", "say"])?.require("when")?.items())?;
            Ok(Wording { when, texts: self.templates(group.require("say")?.items())? })
        })?;
        wordings.push(Wording { when: Vec::new(), texts: self.templates(&plain)? });
        wordings.retain(|wording| !wording.texts.is_empty());
        Ok(wordings)
    }

    fn action(&self, name: &str, node: &Node) -> Read<Action> {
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
        if !scope.params.first().is_some_and(|first| first.in_play || first.of.kind == Kind::Place) {
            return Err(node.get("params").unwrap_or(node).error(
                "the first of `params` must be the actor who acts (not `any`), or the place where it happens",
            ));
        }
        let say = scope.wordings(node.require("say")?.items())?;
        if !say.last().is_some_and(|last| last.when.is_empty()) {
            return Err(node.require("say")?.error("`say` needs at least one wording with no `when`"));
        }
        let own = Consequence { effects: scope.effects(node.list("effects"))?, ..Consequence::default() };
        let further = each(node.list("also"), |node| {
            let inner = scope.with(node.allow(&["for", "when", "effects", "say"])?, "for")?;
            let (when, effects) =
                (inner.conditions(node.list("when"))?, inner.effects(node.require("effects")?.items())?);
            Ok(Consequence {
                params: inner.params[scope.params.len()..].to_vec(),
                when,
                effects,
                say: inner.wordings(node.list("say"))?,
            })
        })?;
        let recall = |(fact, node): &(String, Node)| {
            let fact = look_up("fact", fact, self.domain.facts.iter().map(|fact| fact.name.as_str()))
                .map_err(|cause| node.error(cause))?;
            Ok(Recall { fact, texts: scope.templates(node.items())? })
        };
        Ok(Action {
            name: name.to_owned(),
            when: scope.conditions(node.list("when"))?,
            consequences: [vec![own], further].concat(),
            believability: node.require("believability")?.number(0.0, 1.0)?,
            rules: each(node.list("rules"), |node| scope.rule(node))?,
            say,
            recalls: node.section("recall")?.iter().map(recall).collect::<Read<_>>()?,
            titles: scope.templates(node.list("titles"))?,
            params: scope.params,
        })
    }

    fn rule(&self, node: &Node) -> Read<Rule> {
        let (key, conditions) =
            match (node.allow(&["when", "unless", "times", "why"])?.get("when"), node.get("unless")) {
                (Some(when), None) => ("when", when.items()),
                (None, Some(unless)) => ("unless", unless.items()),
                _ => return Err(node.error("a rule has either `when` or `unless`")),
            };
        let as_written =
            format!("{key} {}", each(conditions, |node| node.text().map(str::to_owned))?.join(" and "));
        Ok(Rule {
            when: self.conditions(conditions)?,
            unless: key == "unless",
            times: node.require("times")?.number(0.0, 1000.0)?,
            why: node.text_or("why", &as_written)?,
        })
    }

    fn backstory(&self, node: &Node) -> Read<Backstory> {
        let fact = |text: &str| {
            let Effect { change: Change::Fact(fact, true), terms } = self.effect(text)? else {
                return Err(
                    "a backstory holds only facts; places and attributes are given with each actor or item"
                        .to_owned(),
                );
            };
            Ok((fact, self.domain.canonical(fact, self.domain.expand(&terms, &[], None).concat())))
        };
        Ok(Backstory {
            facts: each(node.allow(&["facts", "say", "recall"])?.require("facts")?.items(), |node| {
                node.parsed(fact)
            })?,
            say: self.templates(node.list("say"))?,
            recall: self.templates(node.list("recall"))?,
        })
    }
}
