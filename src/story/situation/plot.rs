//! Draws all that can affect the plot: the premise and its roles, the starts, the cast and the backstories.

use super::binding::{Effort, Search, establish, establish_for_every, named_entities};
use super::cast::{Demands, always_needed, choose_cast, named_in};
use super::chance::Chance;
use super::pins::{CastPin, Key, NONE, PartialBinding, Pinned, binding_value, listed};
use crate::story::error::Error;
use crate::story::model::goal::GoalSpec;
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::situation::{BackstorySchema, Pins, Premise};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::world::World;

/// How often the draw is made again for one premise, while its roles cannot be filled or a pin does not fit.
const TRIES: usize = 32;
/// The same for a premise of which nothing is pinned, since the next will do as well.
const UNPINNED_TRIES: usize = 3;
/// The first tries for a pinned backstory keep the roles, the starts and the cast.
const TRIES_WITH_THE_SAME_ROLES: usize = 8;
/// What a try costs apart from its searches, in the units of `Effort`.
const COST_OF_A_TRY: f64 = 3000.0;

/// Why one try failed.
enum Misfit {
    Roles(Error),
    Backstory(Error),
}

pub struct PlotDraw<'a> {
    pub original: &'a LiftedDomain,
    pub demands: &'a Demands,
    pub pinned: &'a Pinned,
    pub chance: Chance,
    pub seed: u64,
    pub attempt: usize,
}

/// What differs between the tries of one attempt.
struct Try {
    premise: Option<usize>,
    roles: Chance,
    backstories: Chance,
    /// The entities of the pinned backstories, when earlier choices are to try those first.
    favoured: Vec<EntityId>,
    favours_roles: bool,
}

impl PlotDraw<'_> {
    /// Completes a domain whose entities are described, and returns the choices as pins.
    pub fn run(&self, domain: &mut LiftedDomain) -> Result<Pins, Error> {
        let premises = self.premises()?;
        let is_pinned = self.pinned.premise.is_some() || !self.pinned.roles.is_empty();
        let described = (domain.entities.clone(), domain.attributes.clone(), domain.default_goals.clone());
        let round = self.attempt / premises.len().max(1);
        let mut effort = Effort::FOR_A_DRAW;
        let mut error = None;
        let in_turn = premises.iter().cycle().skip(self.attempt % premises.len().max(1)).take(premises.len());
        for (skipped, premise) in in_turn.copied().map(Some).chain([None]).enumerate() {
            let is_last_resort = premise.is_none() && !premises.is_empty();
            if error.is_some() && (is_last_resort || effort.is_spent()) {
                break;
            }
            if premise.is_some() && effort.is_spent() {
                continue;
            }
            let key = premise.map_or(NONE, |premise| &self.original.premises[premise].key);
            // A premise that stands in for a skipped one is drawn differently than in its own turn.
            let chance = self.chance.of(key).at(round).at(skipped);
            let mut roles = 0;
            for tried in 0..TRIES {
                let attempt = Try {
                    premise,
                    roles: chance.at(roles),
                    backstories: chance.of("backstories").at(tried),
                    favoured: if tried > 0 { self.pinned.bound().collect() } else { Vec::new() },
                    favours_roles: roles % 2 == 1,
                };
                effort.0 -= COST_OF_A_TRY + (domain.entities.len() * domain.details.len()) as f64;
                let misfit = match self.try_once(domain, &attempt, &mut effort) {
                    Ok(record) => return Ok(record),
                    Err(misfit) => misfit,
                };
                (domain.entities, domain.attributes, domain.default_goals) = described.clone();
                let keeps_roles = matches!(misfit, Misfit::Backstory(_)) && tried < TRIES_WITH_THE_SAME_ROLES;
                roles += usize::from(!keeps_roles);
                match misfit {
                    Misfit::Roles(_) if !is_pinned && tried + 1 >= UNPINNED_TRIES => break,
                    Misfit::Roles(_) if !is_pinned => {}
                    Misfit::Roles(cause) | Misfit::Backstory(cause) => error = error.or(Some(cause)),
                }
                if effort.is_spent() {
                    break;
                }
            }
        }
        Err(error.expect("a draw without a premise fails only for a pin"))
    }

    /// The premises that the pins allow, in the order in which attempts take them.
    fn premises(&self) -> Result<Vec<usize>, Error> {
        let (original, pinned) = (self.original, self.pinned);
        let mut order = match pinned.premise {
            Some(premise) => premise.into_iter().collect(),
            None => {
                // A pinned role can ask for a premise that has no weight.
                let least = if pinned.roles.is_empty() { 0.0 } else { 1e-30 };
                let weights = original.premises.iter().map(|premise| premise.weight.max(least));
                // Somebody who tries seeds 1, 2, 3 and so on should not meet one premise again and again.
                let first = Chance::stratified(self.seed, &weights.clone().collect::<Vec<_>>());
                let mut order = self.chance.of("premises").order(weights.enumerate());
                order.sort_by_key(|&premise| Some(premise) != first);
                order
            }
        };
        order.sort_by_key(|premise| self.demands.avoid.iter().rposition(|avoided| avoided == premise));
        for (role, &id) in &pinned.roles {
            let has_role = |premise: &usize| {
                original.premises[*premise].backstory.params.iter().any(|it| it.name.to_lowercase() == *role)
            };
            order.retain(has_role);
            if order.is_empty() {
                let instead = (0..original.premises.len()).find(has_role);
                let instead = instead
                    .map(|it| format!("{}={}", Key::Premise.spelled(original), original.premises[it].key));
                return Err(Key::Role(role).impossible(original, &original.entities[id].key, instead));
            }
        }
        Ok(order)
    }

    fn try_once(
        &self,
        domain: &mut LiftedDomain,
        attempt: &Try,
        effort: &mut Effort,
    ) -> Result<Pins, Misfit> {
        let mut record = Pins::new();
        let premise = attempt.premise.map(|index| &self.original.premises[index]);
        domain.premise = attempt.premise;
        domain.backstories.clear();
        if domain.default_goals.is_empty() {
            let first = || vec![GoalSpec { goal: domain.goals[0].name.clone(), count: 1 }];
            domain.default_goals =
                premise.map(|it| it.goals.clone()).filter(|it| !it.is_empty()).unwrap_or_else(first);
        }
        if !domain.premises.is_empty() {
            record.insert(Key::Premise.spelled(domain), premise.map_or(NONE, |it| &it.key).to_owned());
        }
        self.draw_starts(domain, attempt.roles.of("starts"), &mut record);

        let mut needed: Vec<EntityId> = premise.map_or(Vec::new(), |premise| {
            named_entities(&premise.backstory).chain(named_in(premise.beats.iter().flatten())).collect()
        });
        let cast = |domain: &mut LiftedDomain, needed: &[EntityId]| {
            choose_cast(domain, self.demands, self.pinned, needed, attempt.roles.of("cast"))
        };
        if matches!(self.pinned.cast, Some(CastPin::Actors(_))) {
            cast(domain, &needed);
        }
        let mut roles = Vec::new();
        if let Some(premise) = premise {
            roles = self.draw_roles(domain, premise, attempt, effort)?;
            needed.extend(&roles);
        }
        if cast(domain, &needed) {
            let present = domain.all(EntityKind::Actor).filter(|&id| !domain.entities[id].absent);
            record.insert(Key::Cast.spelled(domain), listed(domain, present.map(Some)));
        }
        if let Some(premise) = premise {
            // The conditions may have counted on somebody who was then left out of the cast.
            if !world_of(domain, effort).holds(&premise.backstory.when, &roles) {
                return Err(self.unfilled(domain, premise, effort));
            }
            for (role, &id) in premise.backstory.params.iter().zip(&roles) {
                record.insert(Key::Role(&role.name).spelled(domain), domain.entities[id].key.clone());
            }
            establish(domain, &premise.backstory, roles, &self.demands.placed);
        }
        for (index, schema) in self.original.situation.backstories.iter().enumerate() {
            if schema.is_for_every {
                establish_for_every(domain, schema, &self.demands.placed);
                continue;
            }
            let binding = self.draw_backstory(domain, index, attempt, effort)?;
            if !schema.is_certain() || self.pinned.backstories.contains_key(&index) {
                let value =
                    binding.as_ref().map_or(NONE.to_owned(), |binding| binding_value(domain, binding));
                record.insert(Key::Backstory(index).spelled(domain), value);
            }
            if let Some(binding) = binding {
                establish(domain, schema, binding, &self.demands.placed);
            }
        }
        Ok(record)
    }

    fn draw_starts(&self, domain: &mut LiftedDomain, chance: Chance, record: &mut Pins) {
        let starts = self.original.situation.starts.iter();
        let drawn = starts.map(|(id, starts)| (*id, starts[chance.at(*id).below(starts.len())]));
        for (id, start) in drawn.chain(self.pinned.starts.iter().map(|(&id, &start)| (id, start))) {
            if !self.demands.placed.contains(&id) {
                domain.entities[id].start = Some(start);
                record.insert(Key::Start(id).spelled(domain), domain.entities[start].key.clone());
            }
        }
    }

    fn pinned_roles(&self, premise: &Premise) -> PartialBinding {
        let roles = premise.backstory.params.iter();
        roles.map(|role| self.pinned.roles.get(&role.name.to_lowercase()).copied()).collect()
    }

    fn draw_roles(
        &self,
        domain: &LiftedDomain,
        premise: &Premise,
        attempt: &Try,
        effort: &mut Effort,
    ) -> Result<Vec<EntityId>, Misfit> {
        let mut favoured = if attempt.favours_roles { attempt.favoured.clone() } else { Vec::new() };
        if let Some(CastPin::Size(size)) = self.pinned.cast {
            // Roles go first to those who are in the cast anyway, if it would otherwise outgrow its pinned size.
            let needed = always_needed(domain, self.demands, self.pinned);
            let roles = premise.backstory.params.iter().filter(|role| role.of.kind == EntityKind::Actor);
            let is_actor = |id: &&EntityId| domain.entities[**id].kind == EntityKind::Actor;
            if needed.iter().filter(is_actor).count() + roles.count() > size {
                favoured.extend(needed);
            }
        }
        let world = world_of(domain, effort);
        Search::new(&world, &premise.backstory, &self.pinned_roles(premise))
            .sample(attempt.roles.of("roles"), &favoured, effort)
            .ok_or_else(|| self.unfilled(domain, premise, effort))
    }

    /// Blames the first pinned role that could be filled by another, or else the premise.
    fn unfilled(&self, domain: &LiftedDomain, premise: &Premise, effort: &mut Effort) -> Misfit {
        let (schema, fixed) = (&premise.backstory, self.pinned_roles(premise));
        let pinned_roles = (0..fixed.len()).filter_map(|role| Some((role, fixed[role]?)));
        let Some((role, id)) = pinned_roles.clone().next() else {
            return Misfit::Roles(Key::Premise.impossible(domain, &premise.key, None));
        };
        let mended = pinned_roles.into_iter().find_map(|(role, id)| {
            let mut freed = fixed.clone();
            freed[role] = None;
            Some((role, id, Some(self.any_binding(domain, schema, &freed, effort)?[role])))
        });
        let (role, id, other) = mended.unwrap_or((role, id, None));
        let key = Key::Role(&schema.params[role].name);
        let instead = other.map(|other| format!("{}={}", key.spelled(domain), domain.entities[other].key));
        Misfit::Roles(key.impossible(domain, &domain.entities[id].key, instead))
    }

    fn any_binding(
        &self,
        domain: &LiftedDomain,
        schema: &BackstorySchema,
        fixed: &[Option<EntityId>],
        effort: &mut Effort,
    ) -> Option<Vec<EntityId>> {
        let favoured: Vec<EntityId> = self.pinned.bound().collect();
        Search::new(&world_of(domain, effort), schema, fixed).sample(self.chance, &favoured, effort)
    }

    fn draw_backstory(
        &self,
        domain: &LiftedDomain,
        index: usize,
        attempt: &Try,
        effort: &mut Effort,
    ) -> Result<Option<Vec<EntityId>>, Misfit> {
        let schema = &self.original.situation.backstories[index];
        let chance = attempt.backstories.of(&schema.key);
        let sample = |fixed: &[Option<EntityId>], effort: &mut Effort| {
            if schema.params.is_empty() && schema.when.is_empty() {
                return named_entities(schema).all(|id| !domain.entities[id].absent).then(Vec::new);
            }
            Search::new(&world_of(domain, effort), schema, fixed).sample(
                chance.of("for"),
                &attempt.favoured,
                effort,
            )
        };
        match self.pinned.backstories.get(&index) {
            Some(None) => Ok(None),
            Some(Some(fixed)) => sample(fixed, effort).map(Some).ok_or_else(|| {
                let key = Key::Backstory(index);
                let value = if fixed.iter().any(Option::is_some) {
                    listed(domain, fixed.iter().copied())
                } else {
                    binding_value(domain, &[])
                };
                let other = self.any_binding(domain, schema, &[], effort);
                let other = other.map_or(NONE.to_owned(), |binding| binding_value(domain, &binding));
                Misfit::Backstory(key.impossible(
                    domain,
                    &value,
                    Some(format!("{}={other}", key.spelled(domain))),
                ))
            }),
            None => {
                // Each pass through the premises halves the chance of being left out.
                let passes = (self.attempt / self.original.premises.len().max(1)).min(64);
                let left_out = (1.0 - schema.chance) * 0.5f64.powi(passes as i32);
                let is_drawn = schema.chance > 0.0 && chance.unit() > left_out;
                Ok((schema.is_certain() || is_drawn && !effort.is_spent())
                    .then(|| sample(&[], effort))
                    .flatten())
            }
        }
    }
}

/// The world as it is drawn so far.
fn world_of<'a>(domain: &'a LiftedDomain, effort: &mut Effort) -> World<'a> {
    let facts: usize = domain.backstories.iter().map(|backstory| backstory.facts.len()).sum();
    effort.0 -= (facts + domain.entities.len() * (1 + domain.attributes.len() / 8)) as f64;
    World::new(domain)
}
