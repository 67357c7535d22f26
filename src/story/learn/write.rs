//! Writes a cast as an ordinary domain file, by filling in the skeleton `stories/learning/actions.toml`.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use super::error::CastError;
use crate::input::{Source, single_line};
use crate::story::formats::domain::formula::check_name;
use crate::story::learn::cast::candidate::{Candidate, Cast};
use crate::story::learn::text::grammar::ActionType;
use crate::story::model::domain::Domain;
use crate::story::model::term::EntityKind;

const ACTIONS: &str = include_str!("../../../stories/learning/actions.toml");
/// A line of the skeleton that ends with this and some traits is left out, unless the cast has each of them.
const NEEDS: &str = " # needs ";
/// A line of the skeleton that starts with this is replaced by the rules for the action and parameters that
/// it names.
const LEARNED: &str = "  # learned ";

/// For each action, introductions for the actors who are likeliest to do it. Each is used at most once.
const INTROS: [(ActionType, [&str; 2]); 7] = [
    (ActionType::Quarrel, ["had a sharp tongue and a long memory", "could never let a slight pass"]),
    (
        ActionType::Steal,
        ["had an eye for other people's property", "had never understood why some should have so much"],
    ),
    (ActionType::Kill, ["had a temper that people learned to walk round", "did nothing by halves"]),
    (ActionType::Search, ["noticed everything, and forgot none of it", "could not leave a question alone"]),
    (
        ActionType::Arrest,
        ["believed that every debt is paid in the end", "had firm views on right and wrong"],
    ),
    (ActionType::Give, ["had an open hand and few enemies", "found it hard to refuse anybody"]),
    (
        ActionType::Marry,
        ["had a soft heart, and hid it badly", "had been lonely for longer than anyone knew"],
    ),
];

/// The text as a TOML string, without the braces that a template would take for a slot.
fn quoted(text: &str) -> String {
    toml::Value::from(single_line(text).replace(['{', '}'], "")).to_string()
}

fn with_article(candidate: &Candidate, name: &str) -> String {
    let has_article = name.to_lowercase().starts_with("the ");
    if candidate.is_name || has_article { name.to_owned() } else { format!("the {name}") }
}

impl Cast {
    /// A valid key for each kept candidate, by its index. No key is the same as another, or as a parameter's
    /// name.
    fn keys(&self) -> FxHashMap<usize, String> {
        let mut keys: FxHashMap<usize, String> = FxHashMap::default();
        let parameters = ACTIONS.lines().filter(|line| line.starts_with("params") || line.starts_with("for"));
        let taken: Vec<&str> =
            parameters.flat_map(|line| line.split(|letter: char| !letter.is_alphabetic())).collect();
        for (index, candidate) in
            self.candidates.iter().enumerate().filter(|(_, candidate)| candidate.is_kept)
        {
            let words: Vec<&str> = candidate
                .word
                .split(|letter: char| !letter.is_alphanumeric())
                .filter(|word| !word.is_empty())
                .collect();
            let stem = words.join("-");
            let is_free = |key: &String| {
                let is_same = |other: &str| other.to_lowercase() == key.to_lowercase();
                check_name(key).is_ok()
                    && key.starts_with(char::is_alphabetic)
                    && !taken.iter().any(|word| is_same(word))
                    && !keys.values().any(|other| is_same(other))
            };
            let others =
                (1..).map(
                    |number| if number == 1 { format!("the-{stem}") } else { format!("the-{stem}-{number}") },
                );
            let key = [stem.clone()].into_iter().chain(others).find(is_free).unwrap_or_default();
            keys.insert(index, key);
        }
        keys
    }

    fn traits(candidate: &Candidate) -> Vec<&'static str> {
        let sex = [("he", "male"), ("she", "female")]
            .into_iter()
            .find(|pair| candidate.kind == EntityKind::Actor && pair.0 == candidate.pronouns);
        candidate.traits.iter().copied().chain(sex.map(|pair| pair.1)).collect()
    }

    /// The index of the kept candidate of `kind` that `candidate` is most often mentioned near, relative to
    /// that one's own mentions.
    fn nearest(&self, candidate: &Candidate, kind: EntityKind) -> usize {
        let closeness = |&(index, other): &(usize, &Candidate)| {
            candidate.cooccurrences[index] / (other.mentions as f64 + 10.0)
        };
        self.kept(kind).max_by(|a, b| closeness(a).total_cmp(&closeness(b))).map_or(0, |(index, _)| index)
    }

    /// The pair of goals that best matches how often the books speak of each action, among those that this
    /// cast can meet.
    pub fn default_goals(&self) -> [&'static str; 2] {
        let count = |action: ActionType| self.action_counts[action as usize];
        let has_suitor = |pronouns| {
            self.kept(EntityKind::Actor)
                .any(|(_, actor)| actor.pronouns == pronouns && !actor.traits.contains(&"unweddable"))
        };
        let weapon = self.kept(EntityKind::Item).any(|(_, item)| item.traits.contains(&"weapon"));
        let is_violent = weapon && count(ActionType::Kill) * 3.0 > count(ActionType::Marry);
        match () {
            () if is_violent
                && count(ActionType::Search) + count(ActionType::Arrest) > 1.5 * count(ActionType::Kill) =>
            {
                ["murder", "justice"]
            }
            () if is_violent && count(ActionType::Kill) > 5.0 * count(ActionType::Steal) => {
                ["murder", "revenge"]
            }
            () if has_suitor("he") && has_suitor("she") => ["restitution", "wedding"],
            () => ["theft", "restitution"],
        }
    }

    /// Introductions by the index of the actor. The actors with the highest believabilities choose first.
    fn intros(&self) -> FxHashMap<usize, &'static str> {
        let pairs = self.kept(EntityKind::Actor).flat_map(|(index, actor)| {
            INTROS
                .iter()
                .enumerate()
                .map(move |(rank, (action, _))| (actor.as_agent[*action as usize], index, rank))
        });
        let mut pairs: Vec<(f64, usize, usize)> = pairs.collect();
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut intros, mut unused) =
            (FxHashMap::default(), INTROS.map(|(_, wordings)| wordings.into_iter()));
        for (_, actor, rank) in pairs {
            if !intros.contains_key(&actor) {
                intros.extend(unused[rank].next().map(|intro| (actor, intro)));
            }
        }
        intros
    }

    /// The line of TOML that declares a candidate.
    fn entry(&self, index: usize, keys: &FxHashMap<usize, String>, intro: Option<&str>) -> String {
        let candidate = &self.candidates[index];
        let (name, full_name) =
            (with_article(candidate, &candidate.word), with_article(candidate, &candidate.full_name));
        let is_owned = candidate.kind == EntityKind::Item
            && candidate.traits.iter().any(|feature| ["valuable", "document"].contains(feature));
        let at = (
            "at",
            Some(
                keys[&self.nearest(candidate, if is_owned { EntityKind::Actor } else { EntityKind::Place })]
                    .clone(),
            ),
        );
        let fields = match candidate.kind {
            EntityKind::Place => {
                vec![("name", Some(name)), ("preposition", Some(candidate.preposition.to_owned()))]
            }
            EntityKind::Actor => {
                let short = (name != full_name).then_some(name);
                vec![
                    ("name", Some(full_name)),
                    ("short", short),
                    ("pronouns", Some(candidate.pronouns.to_owned())),
                    at,
                    ("intro", intro.map(str::to_owned)),
                ]
            }
            EntityKind::Item if candidate.is_name => {
                vec![("name", Some(name.clone())), ("a", Some(name.clone())), ("the", Some(name)), at]
            }
            EntityKind::Item => vec![
                ("name", Some(candidate.word.clone())),
                ("a", candidate.is_mass_noun.then(|| format!("some {}", candidate.word))),
                at,
            ],
        };
        let mut fields: Vec<String> = fields
            .into_iter()
            .filter_map(|(field, value)| Some(format!("{field} = {}", quoted(&value?))))
            .collect();
        fields.extend(
            Some(Self::traits(candidate))
                .filter(|traits| !traits.is_empty())
                .map(|traits| format!("traits = {traits:?}")),
        );
        let key = &keys[&index];
        format!("{} = {{ {} }}", if key.is_ascii() { key.clone() } else { quoted(key) }, fields.join(", "))
    }

    /// The believability rules for a `LEARNED` line. `words` are the action, the parameter of its agent, and
    /// perhaps that of its item.
    fn rules(&self, words: &str, keys: &FxHashMap<usize, String>) -> String {
        let mut words = words.split(' ');
        let name = words.next();
        let Some(action) = ActionType::BY_ACTORS.into_iter().find(|action| Some(action.name()) == name)
        else {
            return String::new();
        };
        let mut text = String::new();
        for (parameter, kind) in words.zip([EntityKind::Actor, EntityKind::Item]) {
            for (index, candidate) in self.kept(kind) {
                let (times, name) =
                    (candidate.believability(action), with_article(candidate, &candidate.word));
                let why = match (kind, action) {
                    (EntityKind::Actor, _) => {
                        format!("others in the books are readier to {} than {name}", action.name())
                    }
                    (_, ActionType::Kill) => format!("the books have likelier weapons than {name}"),
                    _ => format!("the books have likelier things to {} than {name}", action.name()),
                };
                if times < 1.0 {
                    let _ = writeln!(
                        text,
                        "  {{ when = {}, times = {times:.2}, why = {} }},",
                        quoted(&format!("is({parameter}, {})", keys[&index])),
                        quoted(&why)
                    );
                }
            }
        }
        text
    }

    /// Writes the domain's text and reads it back.
    pub fn to_domain(&self) -> Result<Domain, CastError> {
        self.check()?;
        let (keys, intros) = (self.keys(), self.intros());
        let mut text: String = self
            .sources
            .iter()
            .take(20)
            .map(|title| format!("# Learned from: {}\n", single_line(title)))
            .collect();
        let _ = writeln!(
            text,
            "\nversion = 1\ntitle = {}\ndefault-goals = {:?}",
            quoted(&self.title),
            self.default_goals()
        );
        let has = |feature: &str| {
            keys.keys().any(|&index| Self::traits(&self.candidates[index]).contains(&feature))
        };
        for line in ACTIONS.lines().skip_while(|line| line.starts_with('#')) {
            let (line, needs) = line.split_once(NEEDS).unwrap_or((line, ""));
            if let Some(words) = line.strip_prefix(LEARNED) {
                text += &self.rules(words, &keys);
            } else if needs.split_whitespace().all(has) {
                text.extend([line, "\n"]);
            }
            let section = EntityKind::ALL.into_iter().find(|kind| line == format!("[{}s]", kind.name()));
            for (index, _) in section.into_iter().flat_map(|kind| self.kept(kind)) {
                text.extend([&*self.entry(index, &keys, intros.get(&index).copied()), "\n"]);
            }
        }
        Ok(Domain::from_source(&Source::embedded(&self.title, &text))?)
    }
}
