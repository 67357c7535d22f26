//! A reader's wishes for a story, and how they change a domain or its file.

use std::collections::BTreeMap;
use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use toml_edit::{Array, DocumentMut, Item, Table, Value};

use super::Deed;
use super::domain::{Domain, Kind, spelling};
use crate::input::{Source, TimeLimit, parse_by_name};

/// A goal and how many times it is to be met: `dead=2`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Wish {
    pub goal: String,
    pub count: usize,
}

impl Wish {
    pub const MAX_COUNT: usize = 99;
}

impl FromStr for Wish {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let (goal, count) = text.split_once('=').unwrap_or((text, "1"));
        let count = count.trim().parse().ok().filter(|count| (1..=Self::MAX_COUNT).contains(count));
        count
            .map(|count| Self { goal: goal.trim().to_owned(), count })
            .ok_or_else(|| format!("expected NAME or NAME=COUNT, with a count from 1 to {}", Self::MAX_COUNT))
    }
}

impl fmt::Display for Wish {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.count == 1 {
            self.goal.fmt(formatter)
        } else {
            write!(formatter, "{}={}", self.goal, self.count)
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Method {
    Hybrid,
    Mcts,
    Iterative,
    Exact,
    Bfs,
    Dfs,
    BestFirst,
}
parse_by_name!(Method, "method");

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Bias {
    None,
    Selection,
    Rollout,
}
parse_by_name!(Bias, "bias");

#[derive(Clone, Copy, Debug, PartialEq, Eq, strum::Display, strum::VariantArray, strum::VariantNames)]
#[strum(serialize_all = "kebab-case")]
pub enum Length {
    Short,
    Medium,
    Long,
}
parse_by_name!(Length, "length");

crate::input::serde_as_text!(Wish);

impl Method {
    /// Whether this is one of the searches that the thesis compares.
    pub fn is_thesis(self) -> bool {
        !matches!(self, Self::Hybrid | Self::Exact)
    }
}

/// Everything but the domain and the seed that shapes a story.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Steering {
    /// With none, the domain's default goals.
    pub goals: Vec<Wish>,
    /// Base believabilities, by action.
    pub believe: BTreeMap<String, f64>,
    /// Where actors start. `None` leaves one out of the story.
    pub cast: BTreeMap<String, Option<String>>,
    pub method: Method,
    /// Without it, rollout bias for `hybrid` and none for the others.
    pub bias: Option<Bias>,
    pub length: Length,
    pub iterations: Option<u64>,
    pub time: Option<TimeLimit>,
    /// The story opens with these events.
    pub keep: Vec<Deed>,
    /// These events do not happen after that.
    pub forbid: Vec<Deed>,
}

impl Steering {
    pub fn plain(method: Method, length: Length) -> Self {
        Self {
            goals: Vec::new(),
            believe: BTreeMap::new(),
            cast: BTreeMap::new(),
            method,
            bias: None,
            length,
            iterations: None,
            time: None,
            keep: Vec::new(),
            forbid: Vec::new(),
        }
    }

    /// The domain with these goals as its defaults, these believabilities and this cast.
    pub fn applied_to(&self, original: &Domain) -> Result<Domain, String> {
        let mut domain = original.clone();
        for (name, &believability) in &self.believe {
            if !(0.0..=1.0).contains(&believability) {
                return Err(format!("the believability of `{name}` must be from 0 to 1"));
            }
            domain.actions[original.action(name)?].believability = believability;
        }
        for (name, place) in &self.cast {
            let actor = &mut domain.entities[original.find(name, Some(Kind::Actor))?];
            actor.absent = place.is_none();
            actor.start = place
                .as_ref()
                .map(|place| original.find(place, Some(Kind::Place)))
                .transpose()?
                .or(actor.start);
        }
        let mut wishes: Vec<Wish> = Vec::new();
        for wish in if self.goals.is_empty() { &original.default_goals } else { &self.goals } {
            let goal = original.goals[original.goal(&wish.goal)?].name.clone();
            wishes.retain(|earlier| earlier.goal != goal);
            wishes.push(Wish { goal, count: wish.count });
        }
        Ok(Domain { default_goals: wishes, ..domain })
    }

    /// The domain's file with the goals, believabilities and cast written in. Its comments stay.
    pub fn written_into(&self, source: &Source) -> Result<String, String> {
        let mut document: DocumentMut =
            source.text.parse().map_err(|error| format!("{}: {error}", source.name))?;
        let mut set = |path: &[&str], value: Value| set_value(document.as_item_mut(), path, value);
        if !self.goals.is_empty() {
            set(&["default-goals"], self.goals.iter().map(Wish::to_string).collect::<Array>().into());
        }
        for (action, believability) in &self.believe {
            set(&["actions", action, "believability"], (*believability).into());
        }
        for (actor, place) in &self.cast {
            set(&["actors", actor, "absent"], place.is_none().into());
            place.iter().for_each(|place| set(&["actors", actor, "at"], place.as_str().into()));
        }
        Ok(document.to_string())
    }
}

/// Keys match in any letter case, as they do when the file is read.
fn set_value(item: &mut Item, path: &[&str], value: Value) {
    let Some((key, rest)) = path.split_first() else { return *item = Item::Value(value) };
    if item.is_none() {
        let mut table = Table::new();
        table.set_implicit(true);
        *item = Item::Table(table);
    }
    let spelled = item.as_table_like().and_then(|table| spelling(table, key));
    set_value(&mut item[spelled.as_deref().unwrap_or(key)], rest, value);
}
