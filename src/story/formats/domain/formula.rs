//! Parses parameters, conditions and effects, and checks the kind of every argument.

use super::cast::check_name;
use super::{Change, Condition, Domain, Effect, Kind, Param, Term, Test, Type};
use crate::input::look_up;

pub const RESERVED: [&str; 11] =
    ["at", "has", "together", "is", "not", "any", "here", "_", "actor", "item", "place"];
const BUILT_IN_TESTS: [(&str, Test); 4] =
    [("at", Test::At), ("has", Test::Has), ("together", Test::Together), ("is", Test::Is)];
const MOVABLE: &[Kind] = &[Kind::Actor, Kind::Item];
const ANYTHING: &[Kind] = &[Kind::Actor, Kind::Item, Kind::Place];

/// The names that a formula may use.
#[derive(Clone)]
pub struct Scope<'a> {
    pub domain: &'a Domain,
    pub params: Vec<Param>,
}

/// `not name(a, b) rest`, in parts.
struct Call<'a> {
    positive: bool,
    name: &'a str,
    arguments: Vec<&'a str>,
    rest: &'a str,
}

fn without_word<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.split_once(' ').filter(|(first, _)| first.eq_ignore_ascii_case(word)).map(|(_, rest)| rest.trim())
}

fn split_call(text: &str) -> Result<Call<'_>, String> {
    let negated = without_word(text, "not");
    let parts =
        negated.unwrap_or(text).split_once('(').and_then(|(name, rest)| Some((name, rest.split_once(')')?)));
    let (name, (arguments, rest)) = parts.ok_or_else(|| format!("`{text}` should look like `name(a, b)`"))?;
    let arguments =
        if arguments.trim().is_empty() { Vec::new() } else { arguments.split(',').map(str::trim).collect() };
    Ok(Call { positive: negated.is_none(), name: name.trim(), arguments, rest: rest.trim() })
}

/// The operator and number of `>= 2`.
fn operation<'a>(rest: &str, operators: &[&'a str]) -> Result<(&'a str, i32), String> {
    let found = operators.iter().find_map(|operator| {
        Some((*operator, rest.strip_prefix(operator)?.trim().parse::<i16>().ok()?.into()))
    });
    found.ok_or_else(|| {
        format!("an attribute is followed by one of {} and a whole number", operators.join(" "))
    })
}

impl Scope<'_> {
    fn traits(&self) -> Vec<&str> {
        let mut traits: Vec<&str> =
            self.domain.entities.iter().flat_map(|entity| &entity.traits).map(String::as_str).collect();
        traits.sort_unstable();
        traits.dedup();
        traits
    }

    /// A kind, or a trait that entities of one kind have.
    fn read_type(&self, name: &str) -> Result<Type, String> {
        let names: Vec<&str> = ["actor", "item", "place"].into_iter().chain(self.traits()).collect();
        let name = names[look_up("kind or trait", name, names.iter().copied())?];
        let mut kinds = self
            .domain
            .entities
            .iter()
            .filter(|entity| entity.traits.iter().any(|own| own == name))
            .map(|entity| entity.kind);
        match kinds.next() {
            None => Ok(Type { kind: Kind::named(name)?, with_trait: None }),
            Some(kind) if kinds.all(|other| other == kind) => {
                Ok(Type { kind, with_trait: Some(name.to_owned()) })
            }
            Some(_) => Err(format!("things of several kinds are `{name}`, so it cannot be a type")),
        }
    }

    /// Adds `name: type`, or `name: any type` to allow actors who are out.
    pub fn declare(&mut self, text: &str) -> Result<(), String> {
        let (name, of) =
            text.split_once(':').ok_or_else(|| format!("`{text}` should look like `who: actor`"))?;
        let (name, of) = (name.trim(), of.trim());
        check_name(name)?;
        if self.params.iter().any(|param| param.name.eq_ignore_ascii_case(name)) {
            return Err(format!("`{name}` is declared twice"));
        }
        let any = without_word(of, "any");
        let of = self.read_type(any.unwrap_or(of))?;
        self.params.push(Param {
            name: name.to_owned(),
            in_play: any.is_none() && of.kind == Kind::Actor,
            of,
        });
        Ok(())
    }

    /// A parameter, an entity or `here`.
    pub fn name(&self, word: &str) -> Result<(Term, Kind), String> {
        if word.eq_ignore_ascii_case("here") {
            let located = self.params.first().is_some_and(|first| first.of.kind != Kind::Item);
            return located
                .then_some((Term::Here, Kind::Place))
                .ok_or_else(|| "`here` needs a first parameter that is an actor or a place".to_owned());
        }
        let keys = self.domain.entities.iter().map(|entity| entity.key.as_str());
        let index = look_up(
            "parameter or name",
            word,
            self.params.iter().map(|param| param.name.as_str()).chain(keys),
        )?;
        Ok(match index.checked_sub(self.params.len()) {
            None => (Term::Param(index), self.params[index].of.kind),
            Some(id) => (Term::Entity(id), self.domain.entities[id].kind),
        })
    }

    fn terms(&self, call: &Call<'_>, kinds: &[&[Kind]]) -> Result<Vec<Term>, String> {
        if call.arguments.len() != kinds.len() {
            return Err(format!(
                "`{}` takes {} in its brackets, not {}",
                call.name,
                kinds.len(),
                call.arguments.len()
            ));
        }
        let term = |(word, allowed): (&&str, &&[Kind])| {
            let any = if *word == "_" {
                Some(Type { kind: allowed[0], with_trait: None })
            } else {
                without_word(word, "any").map(|name| self.read_type(name)).transpose()?
            };
            let (term, kind) =
                any.map_or_else(|| self.name(word), |of| Ok((Term::Any(of.clone()), of.kind)))?;
            let wanted: Vec<&str> = allowed.iter().map(|kind| kind.name()).collect();
            allowed.contains(&kind).then_some(term).ok_or_else(|| {
                format!(
                    "`{word}` is of kind {}, where `{}` takes {}",
                    kind.name(),
                    call.name,
                    wanted.join(" or ")
                )
            })
        };
        call.arguments.iter().zip(kinds).map(term).collect()
    }

    /// What a call names, and its arguments. An attribute is `AtLeast` 0.
    fn resolve(&self, call: &Call<'_>) -> Result<(Test, Vec<Term>), String> {
        let Domain { facts, attributes, .. } = self.domain;
        let mut known = BUILT_IN_TESTS.to_vec();
        known.extend(facts.iter().enumerate().map(|(index, fact)| (fact.name.as_str(), Test::Fact(index))));
        known.extend(
            attributes
                .iter()
                .enumerate()
                .map(|(index, attribute)| (attribute.name.as_str(), Test::AtLeast(index, 0))),
        );
        known.extend(self.traits().into_iter().map(|name| (name, Test::Trait(name.to_owned()))));
        let (name, test) = known.swap_remove(look_up(
            "fact, attribute or trait",
            call.name,
            known.iter().map(|entry| entry.0),
        )?);
        if known.iter().any(|(other, _)| other.eq_ignore_ascii_case(name)) {
            return Err(format!("`{name}` names more than one fact, attribute or trait"));
        }
        let kinds: Vec<&[Kind]> = match &test {
            Test::Fact(fact) => facts[*fact].kinds.chunks(1).collect(),
            Test::At => vec![MOVABLE, &[Kind::Place]],
            Test::Has => vec![&[Kind::Actor], &[Kind::Item]],
            Test::Together => vec![MOVABLE, MOVABLE],
            Test::Is => vec![ANYTHING, ANYTHING],
            Test::Trait(_) => vec![ANYTHING],
            Test::AtLeast(attribute, _) => vec![std::slice::from_ref(&attributes[*attribute].kind)],
        };
        if !call.rest.is_empty() && !matches!(test, Test::AtLeast(..)) {
            return Err(format!(
                "`{}` is left over; give each condition or effect its own quotes",
                call.rest
            ));
        }
        Ok((test, self.terms(call, &kinds)?))
    }

    /// One condition, or two for `==`.
    pub fn condition(&self, text: &str) -> Result<Vec<Condition>, String> {
        let call = split_call(text)?;
        let (test, terms) = self.resolve(&call)?;
        let Test::AtLeast(attribute, _) = test else {
            return Ok(vec![Condition { test, terms, positive: call.positive }]);
        };
        if !call.positive || terms.iter().any(|term| matches!(term, Term::Any(_))) {
            return Err("a comparison takes neither `not` nor `any`".to_owned());
        }
        let at_least = |value, positive| Condition {
            test: Test::AtLeast(attribute, value),
            terms: terms.clone(),
            positive,
        };
        Ok(match operation(call.rest, &[">=", "<=", "==", ">", "<"])? {
            (">=", value) => vec![at_least(value, true)],
            (">", value) => vec![at_least(value + 1, true)],
            ("<", value) => vec![at_least(value, false)],
            ("<=", value) => vec![at_least(value + 1, false)],
            (_, value) => vec![at_least(value, true), at_least(value + 1, false)],
        })
    }

    pub fn effect(&self, text: &str) -> Result<Effect, String> {
        let call = split_call(text)?;
        let (test, terms) = self.resolve(&call)?;
        let change = match (test, call.positive) {
            (Test::Fact(fact), positive) => Change::Fact(fact, positive),
            (Test::At, true) => Change::At,
            (Test::Has, true) => Change::Has,
            (Test::AtLeast(attribute, _), true) => match operation(call.rest, &["+=", "-=", "="])? {
                ("+=", amount) => Change::Add(attribute, amount),
                ("-=", amount) => Change::Add(attribute, -amount),
                (_, value) => Change::Assign(attribute, value),
            },
            (Test::At | Test::Has, false) => {
                return Err("a thing is always somewhere: say where it goes, with `at` or `has`".to_owned());
            }
            _ => return Err(format!("`{text}` is not something that an action can bring about")),
        };
        if terms.iter().any(|term| matches!(term, Term::Any(_))) && !matches!(change, Change::Fact(_, false))
        {
            return Err(
                "in an effect, `_` and `any` go only with `not`; use `also` to affect many".to_owned()
            );
        }
        Ok(Effect { change, terms })
    }
}
