//! Resolves the names in a formula, checks the kind of every argument, and parses parameters and effects.

use super::error::SyntaxError;
use super::node::{Node, ReadResult, read_each};
use super::syntax::{Call, is_simple, nested_call, operation, split_at_word, split_call, without_word};
use crate::input::look_up;
use crate::story::model::formula::{Change, Effect, Param, Predicate};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::term::{EntityKind, EntityType, Term};

const RESERVED_WORDS: [&str; 11] =
    ["at", "has", "together", "is", "not", "any", "here", "_", "actor", "item", "place"];
const BUILT_IN_PREDICATES: [(&str, Predicate); 4] = [
    ("at", Predicate::At),
    ("has", Predicate::Has),
    ("together", Predicate::Together),
    ("is", Predicate::Is),
];
const MOVABLE: &[EntityKind] = &[EntityKind::Actor, EntityKind::Item];
const ANYTHING: &[EntityKind] = &[EntityKind::Actor, EntityKind::Item, EntityKind::Place];

/// The names that a formula may use: the domain's entities, and the parameters declared so far.
#[derive(Clone)]
pub struct Scope<'a> {
    pub domain: &'a LiftedDomain,
    pub params: Vec<Param>,
}

impl Scope<'_> {
    /// This scope with the parameters that `node` lists under `key`.
    pub fn with(&self, node: &Node, key: &str) -> ReadResult<Self> {
        let mut inner = self.clone();
        read_each(node.list(key), |param| param.parsed(|text| inner.declare(text)))?;
        Ok(inner)
    }

    pub fn effects(&self, nodes: &[Node]) -> ReadResult<Vec<Effect>> {
        let of_an_event = |text: &str| match self.effect(text)? {
            Effect { change: Change::Trait(_), .. } => Err(SyntaxError::NotAnEffect(text.to_owned())),
            effect => Ok(effect),
        };
        read_each(nodes, |node| node.parsed(of_an_event))
    }

    fn traits(&self) -> Vec<&str> {
        let mut traits: Vec<&str> =
            self.domain.entities.iter().flat_map(|entity| &entity.traits).map(String::as_str).collect();
        traits.extend(self.domain.drawn_traits.iter().map(|(name, _)| name.as_str()));
        traits.sort_unstable();
        traits.dedup();
        traits
    }

    /// Whether the domain has a fact, an attribute or a trait of this name.
    pub fn declares(&self, name: &str) -> bool {
        let LiftedDomain { facts, attributes, .. } = self.domain;
        let names =
            facts.iter().map(|it| it.name.as_str()).chain(attributes.iter().map(|it| it.name.as_str()));
        names.chain(self.traits()).any(|own| own.eq_ignore_ascii_case(name))
    }

    /// Reads a type: the name of a kind, or of a trait that only entities of one kind have.
    pub fn read_type(&self, name: &str) -> Result<EntityType, SyntaxError> {
        let names: Vec<&str> = ["actor", "item", "place"].into_iter().chain(self.traits()).collect();
        let name = names[look_up("kind or trait", name, names.iter().copied())?];
        let mut kinds = self
            .domain
            .entities
            .iter()
            .filter(|entity| entity.traits.iter().any(|own| own == name))
            .map(|entity| entity.kind)
            .chain(self.domain.drawn_traits.iter().filter(|(own, _)| own == name).map(|(_, kind)| *kind));
        match kinds.next() {
            None => Ok(EntityType { kind: EntityKind::named(name)?, with_trait: None }),
            Some(kind) if kinds.all(|other| other == kind) => {
                Ok(EntityType { kind, with_trait: Some(name.to_owned()) })
            }
            Some(_) => Err(SyntaxError::TraitOfSeveralKinds(name.to_owned())),
        }
    }

    /// Declares a parameter, written `name: type`. `name: any type` also allows actors who are out of the
    /// story.
    pub fn declare(&mut self, text: &str) -> Result<(), SyntaxError> {
        let (name, of) = text.split_once(':').ok_or_else(|| SyntaxError::MalformedParam(text.to_owned()))?;
        let (name, of) = (name.trim(), of.trim());
        check_name(name)?;
        if self.params.iter().any(|param| param.name.eq_ignore_ascii_case(name)) {
            return Err(SyntaxError::DuplicateParam(name.to_owned()));
        }
        let any = without_word(of, "any");
        let of = self.read_type(any.unwrap_or(of))?;
        self.params.push(Param {
            name: name.to_owned(),
            active_only: any.is_none() && of.kind == EntityKind::Actor,
            of,
        });
        Ok(())
    }

    /// Resolves a word that is a parameter, an entity or `here`.
    pub fn name(&self, word: &str) -> Result<(Term, EntityKind), SyntaxError> {
        if word.eq_ignore_ascii_case("here") {
            let located = self.params.first().is_some_and(|first| first.of.kind != EntityKind::Item);
            return located
                .then_some((Term::Here, EntityKind::Place))
                .ok_or(SyntaxError::HereWithoutLocation);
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

    /// Resolves a call's arguments. `kinds` has the kinds that are allowed at each position.
    pub fn terms(&self, call: &Call<'_>, kinds: &[&[EntityKind]]) -> Result<Vec<Term>, SyntaxError> {
        if call.arguments.len() != kinds.len() {
            return Err(SyntaxError::ArgumentCount {
                name: call.name.to_owned(),
                expected: kinds.len(),
                found: call.arguments.len(),
            });
        }
        let term = |(word, allowed): (&&str, &&[EntityKind])| {
            let any = if *word == "_" {
                Some(EntityType { kind: allowed[0], with_trait: None })
            } else {
                without_word(word, "any").map(|name| self.read_type(name)).transpose()?
            };
            let (term, kind) =
                any.map_or_else(|| self.name(word), |of| Ok((Term::Any(of.clone()), of.kind)))?;

            allowed.contains(&kind).then_some(term).ok_or_else(|| SyntaxError::ArgumentKind {
                name: call.name.to_owned(),
                argument: (*word).to_owned(),
                expected: allowed.to_vec(),
                found: kind,
            })
        };
        call.arguments.iter().zip(kinds).map(term).collect()
    }

    /// The predicate that a call names, and its arguments. An attribute comes back as `AtLeast` 0, and the
    /// caller reads its operator and number.
    pub fn resolve(&self, call: &Call<'_>) -> Result<(Predicate, Vec<Term>), SyntaxError> {
        let LiftedDomain { facts, attributes, .. } = self.domain;
        let mut known = BUILT_IN_PREDICATES.to_vec();
        known.extend(
            facts
                .iter()
                .enumerate()
                .filter(|(_, fact)| !fact.is_belief)
                .map(|(index, fact)| (fact.name.as_str(), Predicate::Fact(index))),
        );
        known.extend(
            attributes
                .iter()
                .enumerate()
                .map(|(index, attribute)| (attribute.name.as_str(), Predicate::AtLeast(index, 0))),
        );
        known.extend(self.traits().into_iter().map(|name| (name, Predicate::Trait(name.to_owned()))));
        let (name, predicate) = known.swap_remove(look_up(
            "fact, attribute or trait",
            call.name,
            known.iter().map(|entry| entry.0),
        )?);
        if known.iter().any(|(other, _)| other.eq_ignore_ascii_case(name)) {
            return Err(SyntaxError::AmbiguousName(name.to_owned()));
        }
        let kinds: Vec<&[EntityKind]> = match &predicate {
            Predicate::Fact(fact) => facts[*fact].kinds.chunks(1).collect(),
            Predicate::At => vec![MOVABLE, &[EntityKind::Place]],
            Predicate::Has => vec![&[EntityKind::Actor], &[EntityKind::Item]],
            Predicate::Together => vec![MOVABLE, MOVABLE],
            Predicate::Is => vec![ANYTHING, ANYTHING],
            Predicate::Trait(_) | Predicate::AnyOf(_) | Predicate::Exists(..) => vec![ANYTHING],
            Predicate::AtLeast(attribute, _) => attributes[*attribute].kind.as_slice().chunks(1).collect(),
        };
        if !call.rest.is_empty() && !matches!(predicate, Predicate::AtLeast(..)) {
            return Err(SyntaxError::TrailingText(call.rest.to_owned()));
        }
        let terms = self.terms(call, &kinds)?;
        // A counter is kept as an attribute of the first entity, which is a place and so is never absent.
        let is_counter = terms.is_empty() && matches!(predicate, Predicate::AtLeast(..));
        Ok((predicate, if is_counter { vec![Term::Entity(0)] } else { terms }))
    }

    pub fn effect(&self, text: &str) -> Result<Effect, SyntaxError> {
        if let Some((positive, believer, claim)) = nested_call(text, "believes") {
            let (fact, terms) = self.belief(believer, claim)?;
            return quantified_only_if_negative(Effect { change: Change::Fact(fact, positive), terms });
        }
        if split_at_word(text, "or").len() + split_at_word(text, "and").len() > 2 && !is_simple(text) {
            return Err(SyntaxError::CompoundEffect);
        }
        let call = split_call(text)?;
        let (predicate, terms) = self.resolve(&call)?;
        let change = match (predicate, call.positive) {
            (Predicate::Fact(fact), positive) => Change::Fact(fact, positive),
            (Predicate::At, true) => Change::At,
            (Predicate::Has, true) => Change::Has,
            (Predicate::Trait(name), true) => Change::Trait(name),
            (Predicate::AtLeast(attribute, _), true) => match operation(call.rest, &["+=", "-=", "="])? {
                ("+=", amount) => Change::Add(attribute, amount),
                ("-=", amount) => Change::Add(attribute, -amount),
                (_, value) => Change::Assign(attribute, value),
            },
            (Predicate::At | Predicate::Has, false) => {
                return Err(SyntaxError::NegatedLocation);
            }
            _ => return Err(SyntaxError::NotAnEffect(text.to_owned())),
        };
        quantified_only_if_negative(Effect { change, terms })
    }

    /// The fact that says that `believer` believes `claim`, and its arguments.
    pub fn belief(&self, believer: &str, claim: &str) -> Result<(usize, Vec<Term>), SyntaxError> {
        if !is_simple(claim) {
            return Err(SyntaxError::NotBelievable(claim.to_owned()));
        }
        let call = split_call(claim)?;
        let (predicate, terms) = self.resolve(&call)?;
        let belief = match predicate {
            Predicate::Fact(fact) if call.positive => self.domain.facts[fact].belief,
            _ => None,
        };
        let belief = belief.ok_or_else(|| SyntaxError::NotBelievable(claim.to_owned()))?;
        let call = Call { positive: true, name: "believes", arguments: vec![believer], rest: "" };
        Ok((belief, [self.terms(&call, &[&[EntityKind::Actor]])?, terms].concat()))
    }
}

fn quantified_only_if_negative(effect: Effect) -> Result<Effect, SyntaxError> {
    let is_quantified = effect.terms.iter().any(|term| matches!(term, Term::Any(_)));
    if is_quantified && !matches!(effect.change, Change::Fact(_, false)) {
        return Err(SyntaxError::QuantifiedEffect);
    }
    Ok(effect)
}

/// Refuses a name that could not be written in a condition, a template or a setting such as `NAME=VALUE`.
pub fn check_name(name: &str) -> Result<(), SyntaxError> {
    if name.is_empty() || name.contains(['(', ')', ',', '{', '}', '.', ':', '=', '<', '>']) {
        return Err(SyntaxError::InvalidName(name.to_owned()));
    }
    if RESERVED_WORDS.contains(&name.to_lowercase().as_str()) {
        return Err(SyntaxError::ReservedName(name.to_owned()));
    }
    Ok(())
}
