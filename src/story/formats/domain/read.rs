//! Reads a domain file into a `Domain`: its actions, goals, backstories, endings and framing sentences.

use std::path::Path;
use std::sync::Arc;

use super::built_in::built_in_source;
use super::entities::read_declarations;
use super::flatten::self_contained;
use super::formula::{Scope, named_entries};
use super::intentions::read_intentions;
use super::node::{MAX_SECTION, Node, ReadResult, read_each};
use super::situation::read_situation;
use super::size::GroundSize;
use crate::input::{InputError, Source, ValueError};
use crate::story::model::domain::Domain;
use crate::story::model::goal_spec::GoalSpec;
use crate::story::model::lifted::{Ending, Goal, LiftedDomain};

const VERSION: i32 = 2;
const MAX_BYTES: usize = 1 << 20;
const TOP_KEYS: [&str; 27] = [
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
];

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
        read_intentions(&root, &scope, &mut domain)?;
        read_situation(&root, &scope, &mut domain)?;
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
