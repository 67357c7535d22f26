//! The things that a viewer can be told of, and the words that each has for them.

use crate::story::model::sight::Sight;
use crate::story::model::template::{TemplateGroup, Wordings};
use crate::story::model::term::EntityId;
use crate::story::model::trace::Trace;
use crate::story::model::world::{Provenance, World};

/// Something that has wordings and a `Sight` of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Source {
    Backstory(usize),
    Event(usize),
    /// One binding of one of an event's conditional effects, by the indices of `TraceStep::affected`.
    Effect {
        event: usize,
        effect: usize,
        binding: usize,
    },
}

impl From<Provenance> for Source {
    fn from(origin: Provenance) -> Self {
        match origin {
            Provenance::Backstory(index) => Self::Backstory(index),
            Provenance::Event(index) => Self::Event(index),
        }
    }
}

/// A source as one viewer can be told of it.
pub struct Account<'a> {
    pub say: &'a Wordings,
    pub sight: &'a Sight,
    /// The source's own entities, and then the viewer.
    pub binding: Vec<EntityId>,
}

impl Source {
    /// Each binding of each of an event's conditional effects.
    pub fn effects_of(trace: &Trace<'_>, event: usize) -> Vec<Self> {
        let affected = trace.steps[event].affected.iter().enumerate();
        let each = affected.flat_map(|(effect, bindings)| {
            (0..bindings.len()).map(move |binding| Self::Effect { event, effect, binding })
        });
        each.collect()
    }

    pub fn account<'a>(self, trace: &Trace<'a>, viewer: EntityId) -> Account<'a> {
        let domain = trace.last().domain;
        let action = |event: usize| &domain.actions[trace.steps[event].event.action];
        let (say, sight, own) = match self {
            Self::Backstory(index) => {
                let story = &domain.backstories[index];
                (&story.say, &story.sight, &story.binding)
            }
            Self::Event(event) => {
                (&action(event).say, &action(event).sight, &trace.steps[event].event.arguments)
            }
            Self::Effect { event, effect, binding } => {
                let also = &action(event).conditional_effects[effect];
                (&also.say, &also.sight, &trace.steps[event].affected[effect][binding])
            }
        };
        Account { say, sight, binding: [own.as_slice(), &[viewer]].concat() }
    }
}

impl<'a> Account<'a> {
    fn first_group(&self, wordings: &'a Wordings, world: &World<'_>) -> Option<&'a TemplateGroup> {
        let holding = wordings.groups.iter().filter(|group| world.holds(&group.when, &self.binding));
        holding.min_by_key(|group| group.weight.is_some())
    }

    pub fn is_unnoticed(&self, world: &World<'_>) -> bool {
        self.sight.unnoticed.as_ref().is_some_and(|when| world.holds(when, &self.binding))
    }

    /// Whether the viewer gets `seen` in place of `say`.
    pub fn has_own_words(&self, world: &World<'_>) -> bool {
        self.first_group(&self.sight.seen, world).is_some()
    }

    /// Whether `seen` says that the viewer is told nothing.
    pub fn is_silenced(&self, world: &World<'_>) -> bool {
        self.first_group(&self.sight.seen, world).is_some_and(TemplateGroup::is_silent)
    }

    /// The wordings for a viewer who is told of it as it happens.
    pub fn wordings(&self, world: &World<'_>) -> &'a Wordings {
        if self.has_own_words(world) { &self.sight.seen } else { self.say }
    }

    /// Whether the viewer would be told anything as it happens.
    pub fn has_words(&self, world: &World<'_>) -> bool {
        self.first_group(self.wordings(world), world).is_some_and(|group| !group.is_silent())
    }

    /// Whether a viewer who missed it has news of it now.
    pub fn has_news(&self, world: &World<'_>) -> bool {
        self.first_group(&self.sight.news, world).is_some_and(|group| !group.is_silent())
    }
}
