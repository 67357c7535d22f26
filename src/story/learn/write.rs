//! A cast as an ordinary domain file, round the actions of `stories/learning/actions.toml`.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::cast::{Candidate, Cast};
use super::grammar::Act;
use crate::input::{Source, single_line};
use crate::story::domain::{DomainFile, Kind, check_name};

const ACTIONS: &str = include_str!("../../../stories/learning/actions.toml");
/// A line that ends so is left out unless something in the cast has each trait that follows.
const NEEDS: &str = " # needs ";
/// A line that begins so becomes the rules for the act and the parameters that follow.
const LEARNED: &str = "  # learned ";

/// For each act, how to introduce whoever is most given to it. Nobody gets another's.
const INTROS: [(Act, [&str; 2]); 7] = [
    (Act::Quarrel, ["had a sharp tongue and a long memory", "could never let a slight pass"]),
    (
        Act::Steal,
        ["had an eye for other people's property", "had never understood why some should have so much"],
    ),
    (Act::Kill, ["had a temper that people learned to walk round", "did nothing by halves"]),
    (Act::Search, ["noticed everything, and forgot none of it", "could not leave a question alone"]),
    (Act::Arrest, ["believed that every debt is paid in the end", "had firm views on right and wrong"]),
    (Act::Give, ["had an open hand and few enemies", "found it hard to refuse anybody"]),
    (Act::Marry, ["had a soft heart, and hid it badly", "had been lonely for longer than anyone knew"]),
];

fn quoted(text: &str) -> String {
    toml::Value::from(single_line(text).replace(['{', '}'], "")).to_string()
}

fn with_article(candidate: &Candidate, name: &str) -> String {
    let has_article = name.to_lowercase().starts_with("the ");
    if candidate.is_name || has_article { name.to_owned() } else { format!("the {name}") }
}

impl Cast {
    /// A key for each kept candidate that is valid and unlike any other word of the domain.
    fn keys(&self) -> BTreeMap<usize, String> {
        let mut keys: BTreeMap<usize, String> = BTreeMap::new();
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
            .find(|pair| candidate.kind == Kind::Actor && pair.0 == candidate.pronouns);
        candidate.traits.iter().copied().chain(sex.map(|pair| pair.1)).collect()
    }

    /// Of the kept candidates of a kind, the one that this is found near most, for its share of their company.
    fn nearest(&self, candidate: &Candidate, kind: Kind) -> usize {
        let closeness =
            |&(index, other): &(usize, &Candidate)| candidate.company[index] / (other.mentions as f64 + 10.0);
        self.kept(kind).max_by(|a, b| closeness(a).total_cmp(&closeness(b))).map_or(0, |(index, _)| index)
    }

    /// The plot that the books are fullest of, among those that this cast can act.
    pub fn default_goals(&self) -> [&'static str; 2] {
        let count = |act: Act| self.acts[act as usize];
        let has_suitor = |pronouns| {
            self.kept(Kind::Actor)
                .any(|(_, actor)| actor.pronouns == pronouns && !actor.traits.contains(&"unweddable"))
        };
        let weapon = self.kept(Kind::Item).any(|(_, item)| item.traits.contains(&"weapon"));
        let is_violent = weapon && count(Act::Kill) * 3.0 > count(Act::Marry);
        match () {
            () if is_violent && count(Act::Search) + count(Act::Arrest) > 1.5 * count(Act::Kill) => {
                ["murder", "justice"]
            }
            () if is_violent && count(Act::Kill) > 5.0 * count(Act::Steal) => ["murder", "revenge"],
            () if has_suitor("he") && has_suitor("she") => ["restitution", "wedding"],
            () => ["theft", "restitution"],
        }
    }

    fn intros(&self) -> BTreeMap<usize, &'static str> {
        let pairs = self.kept(Kind::Actor).flat_map(|(index, actor)| {
            INTROS.iter().enumerate().map(move |(rank, (act, _))| (actor.doing[*act as usize], index, rank))
        });
        let mut pairs: Vec<(f64, usize, usize)> = pairs.collect();
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut intros, mut unused) = (BTreeMap::new(), INTROS.map(|(_, wordings)| wordings.into_iter()));
        for (_, actor, rank) in pairs {
            if !intros.contains_key(&actor) {
                intros.extend(unused[rank].next().map(|intro| (actor, intro)));
            }
        }
        intros
    }

    fn entry(&self, index: usize, keys: &BTreeMap<usize, String>, intro: Option<&str>) -> String {
        let candidate = &self.candidates[index];
        let (name, full_name) =
            (with_article(candidate, &candidate.word), with_article(candidate, &candidate.full_name));
        let is_owned = candidate.kind == Kind::Item
            && candidate.traits.iter().any(|quality| ["valuable", "document"].contains(quality));
        let at = (
            "at",
            Some(keys[&self.nearest(candidate, if is_owned { Kind::Actor } else { Kind::Place })].clone()),
        );
        let fields = match candidate.kind {
            Kind::Place => {
                vec![("name", Some(name)), ("preposition", Some(candidate.preposition.to_owned()))]
            }
            Kind::Actor => {
                let short = (name != full_name).then_some(name);
                vec![
                    ("name", Some(full_name)),
                    ("short", short),
                    ("pronouns", Some(candidate.pronouns.to_owned())),
                    at,
                    ("intro", intro.map(str::to_owned)),
                ]
            }
            Kind::Item if candidate.is_name => {
                vec![("name", Some(name.clone())), ("a", Some(name.clone())), ("the", Some(name)), at]
            }
            Kind::Item => vec![
                ("name", Some(candidate.word.clone())),
                ("a", candidate.is_uncounted.then(|| format!("some {}", candidate.word))),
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

    /// `words` are an act, the parameter that does it, and perhaps that of its item.
    fn rules(&self, words: &str, keys: &BTreeMap<usize, String>) -> String {
        let mut words = words.split(' ');
        let name = words.next();
        let Some(act) = Act::BY_ACTORS.into_iter().find(|act| Some(act.name()) == name) else {
            return String::new();
        };
        let mut text = String::new();
        for (parameter, kind) in words.zip([Kind::Actor, Kind::Item]) {
            for (index, candidate) in self.kept(kind) {
                let (times, name) = (candidate.believability(act), with_article(candidate, &candidate.word));
                let why = match (kind, act) {
                    (Kind::Actor, _) => {
                        format!("others in the books are readier to {} than {name}", act.name())
                    }
                    (_, Act::Kill) => format!("the books have likelier weapons than {name}"),
                    _ => format!("the books have likelier things to {} than {name}", act.name()),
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

    pub fn to_domain(&self) -> Result<DomainFile, String> {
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
        let has = |quality: &str| {
            keys.keys().any(|&index| Self::traits(&self.candidates[index]).contains(&quality))
        };
        for line in ACTIONS.lines().skip_while(|line| line.starts_with('#')) {
            let (line, needs) = line.split_once(NEEDS).unwrap_or((line, ""));
            if let Some(words) = line.strip_prefix(LEARNED) {
                text += &self.rules(words, &keys);
            } else if needs.split_whitespace().all(has) {
                text.extend([line, "\n"]);
            }
            let section = Kind::ALL.into_iter().find(|kind| line == format!("[{}s]", kind.name()));
            for (index, _) in section.into_iter().flat_map(|kind| self.kept(kind)) {
                text.extend([&*self.entry(index, &keys, intros.get(&index).copied()), "\n"]);
            }
        }
        DomainFile::read(&Source::embedded(&self.title, &text)).map_err(|fault| fault.to_string())
    }
}
