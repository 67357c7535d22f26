//! Tells the events as paragraphs. It starts a new one when the place changes, joins related events in one
//! sentence (aggregation), adds phrases of time and place, and recalls a cause that was told some way back.

use super::chooser::TemplateChooser;
use super::realiser::{Realiser, capitalised};
use super::slots::SlotValues;
use crate::story::model::lifted::{Action, LiftedDomain};
use crate::story::model::template::{SlotForm, Template};
use crate::story::model::term::{EntityId, EntityKind};
use crate::story::model::trace::Trace;
use crate::story::model::world::Provenance;
use crate::story::result::Scene;

// Lengths of text, in bytes, which decide where paragraphs break and which sentences are joined.
const SHORT_PARAGRAPH: usize = 130;
const LONG_PARAGRAPH: usize = 380;
const SHORT_CLAUSE: usize = 60;

/// For a change of subject and place, when the event has nothing to do with the last.
const ELSEWHERE: [&str; 3] = ["Meanwhile, ", "At about the same time, ", "While this was going on, "];
/// For a change of subject and place, when it has.
const LATER: [&str; 3] = ["Later, ", "Some time afterwards, ", "Not long after, "];
/// For somebody else who comes to the current place.
const ARRIVING: [&str; 4] = ["Before long, ", "Soon afterwards, ", "Presently ", "A little later, "];

/// For a second traveller to the same place, who sets out from where the first did.
const FOLLOWING: [&str; 3] = [" followed.", " was not far behind.", " went the same way."];
/// For a second traveller to the same place, who sets out from somewhere else.
const JOINING: [&str; 3] =
    [" arrived soon afterwards.", " was the next to arrive.", " got there a little later."];
const AND: &str = " and";
const WHERE: &str = ", where ";

/// Whether the template is one short sentence.
fn is_short(template: &Template) -> bool {
    template.words().len() < SHORT_CLAUSE && template.words().matches(['.', '!', '?']).count() == 1
}

/// Whether the template's first sentence has an "and". Joining it with another "and" would read badly.
fn has_and(template: &Template) -> bool {
    template.words().split('.').next().is_some_and(|first| first.contains(" and "))
}

struct SceneWriter<'a, 'v> {
    trace: &'a Trace<'a>,
    domain: &'a LiftedDomain,
    realiser: &'v mut Realiser<'a>,
    chooser: TemplateChooser,
    scenes: Vec<Scene>,
    /// The template that each event so far was told with.
    templates: Vec<Option<&'a Template>>,
    /// The index of the first event of the current paragraph.
    scene_start: usize,
    /// The place where the narration last was.
    place: Option<EntityId>,
    /// The causes that have been recalled, each with the actor it was recalled for. None is recalled twice.
    recalled: Vec<(Provenance, EntityId)>,
    /// The last sentence is one short clause, so the next event may join it.
    joinable: bool,
}

/// Returns the paragraphs, and the template that each event was told with.
pub fn tell<'a>(
    trace: &'a Trace<'a>,
    realiser: &mut Realiser<'a>,
    chooser: TemplateChooser,
) -> (Vec<Scene>, Vec<Option<&'a Template>>) {
    let domain = trace.last().domain;
    let mut writer = SceneWriter {
        trace,
        domain,
        realiser,
        chooser,
        scenes: Vec::new(),
        templates: Vec::new(),
        scene_start: 0,
        place: None,
        recalled: Vec::new(),
        joinable: false,
    };
    for index in 0..trace.steps.len() {
        writer.tell(index);
    }
    writer.end_scene();
    (writer.scenes, writer.templates)
}

impl<'a> SceneWriter<'a, '_> {
    fn action(&self, index: usize) -> &'a Action {
        &self.domain.actions[self.trace.steps[index].event.action]
    }

    fn arguments(&self, index: usize) -> &'a [EntityId] {
        &self.trace.steps[index].event.arguments
    }

    /// The actor who acts in an event. `None` if it just happens in a place, or there is no such event.
    fn subject(&self, index: usize) -> Option<EntityId> {
        let first = *self.trace.steps.get(index)?.event.arguments.first()?;
        (self.domain.entities[first].kind == EntityKind::Actor).then_some(first)
    }

    fn end_scene(&mut self) {
        let events = self.scene_start..self.templates.len();
        if let Some(place) = events.clone().last().map(|last| self.trace.steps[last].place) {
            self.scene_start = events.end;
            self.scenes.push(Scene {
                heading: capitalised(&self.domain.entities[place].name),
                text: self.realiser.end_paragraph(),
                events,
            });
            self.joinable = false;
        }
    }

    /// If this event and the last are journeys to the same place, phrases that avoid naming it again.
    fn arrival_phrases(&self, index: usize) -> Option<&'static [&'static str]> {
        let Trace { steps, worlds } = self.trace;
        let route = |index: usize| {
            self.action(index)
                .is_travel()
                .then(|| (worlds[index].here(self.arguments(index)), steps[index].place))
        };
        let (earlier, this) = (route(index.checked_sub(1)?)?, route(index)?);
        (earlier.1 == this.1).then_some(if earlier.0 == this.0 { &FOLLOWING } else { &JOINING })
    }

    /// Adds the event with this index to the text.
    fn tell(&mut self, index: usize) {
        let (step, before) = (&self.trace.steps[index], &self.trace.worlds[index]);
        let same_subject =
            index > 0 && self.subject(index).is_some() && self.subject(index) == self.subject(index - 1);
        let changes_place = self.place != Some(step.place);
        if self.starts_new_paragraph(index, changes_place, same_subject) {
            self.end_scene();
        }
        let template =
            self.chooser.applicable_template(&self.action(index).say, before, self.arguments(index));
        self.templates.push(template);
        let Some(template) = template else { return };
        let cause = self.cause(index).filter(|_| template.opens_with_subject());

        let mut stands_alone = false;
        if let Some(phrases) = self.arrival_phrases(index) {
            self.recall(index, cause);
            self.realiser.refer(&self.arguments(index)[..1], SlotForm::Plain, true);
            self.realiser.write(self.chooser.phrase(phrases));
        } else {
            let conjunction = self.conjunction(index, template).filter(|_| same_subject && cause.is_none());
            match conjunction {
                Some(conjunction) => self.realiser.continue_sentence(conjunction),
                None => self.lead_in(index, changes_place, same_subject, cause),
            }
            // After "and", the subject is not repeated.
            self.realiser.realise(
                &template.parts[usize::from(conjunction == Some(AND))..],
                &SlotValues::of_step(step, before),
            );
            stands_alone = conjunction.is_none();
        }
        // If the event takes its subject elsewhere, the narration follows.
        self.place = self.trace.worlds[index + 1].here(self.arguments(index));
        let length = self.realiser.len();
        self.tell_conditional_effects(index);
        self.joinable = stands_alone
            && is_short(template)
            && !has_and(template)
            && !template.words().contains(',')
            && self.realiser.len() == length;
    }

    /// A change of place starts a paragraph, unless the current one is a short lead-up to this event. So does
    /// too great a length, except straight after a journey and before the last event.
    fn starts_new_paragraph(&self, index: usize, changes_place: bool, same_subject: bool) -> bool {
        let after_a_journey = index == 0 || self.action(index - 1).is_travel();
        let is_prelude = self.realiser.len() < SHORT_PARAGRAPH && (same_subject || after_a_journey);
        let longest = match (self.action(index).is_travel(), same_subject) {
            _ if after_a_journey || index + 1 == self.trace.steps.len() => usize::MAX,
            (true, _) => SHORT_PARAGRAPH,
            (false, false) => LONG_PARAGRAPH,
            (false, true) => 2 * LONG_PARAGRAPH,
        };
        changes_place && !is_prelude || self.realiser.len() > longest
    }

    /// The word that joins this template to the last sentence, if they can be joined. The caller checks that
    /// they have the same subject.
    fn conjunction(&mut self, index: usize, template: &Template) -> Option<&'static str> {
        let subject = self
            .subject(index)
            .filter(|&id| self.joinable && template.opens_with_subject() && self.realiser.can_continue(id))?;
        let arrived = self.action(index - 1).is_travel() && !self.action(index).is_travel();
        let by_and = (!has_and(template) && is_short(template)).then_some(AND);
        let by_where = (arrived && self.realiser.discourse().has_singular_pronoun(subject)).then_some(WHERE);
        self.chooser.pick(by_and.into_iter().chain(by_where), |word| (*word).to_owned())
    }

    /// Writes the phrase that leads into an event's sentence: its time and place, or else its cause.
    fn lead_in(&mut self, index: usize, changes_place: bool, same_subject: bool, cause: Option<Provenance>) {
        let (step, is_travel) = (&self.trace.steps[index], self.action(index).is_travel());
        let Some(subject) = self.subject(index) else { return };
        let sets_the_scene = changes_place && !is_travel;
        if index > 0 && !sets_the_scene && cause.is_some() {
            return self.recall(index, cause);
        }
        if sets_the_scene {
            self.realiser.set_subject(subject);
        }
        if index == 0 {
            if let Some(beginning) = self.chooser.template(&self.domain.beginnings) {
                self.realiser.realise(&beginning.parts, &SlotValues::default());
                self.realiser.write(" ");
            }
        } else if !same_subject {
            let shares_people = self.arguments(index).iter().any(|id| {
                self.domain.entities[*id].kind == EntityKind::Actor && self.arguments(index - 1).contains(id)
            });
            let follows = shares_people
                || step.causal_links.iter().any(|link| link.origin == Provenance::Event(index - 1));
            let phrases: &[&str] = match (changes_place, is_travel) {
                (false, false) => &[],
                (false, true) => &ARRIVING,
                (true, _) if !follows && (!is_travel || self.realiser.len() > 0) => &ELSEWHERE,
                (true, _) => &LATER,
            };
            self.realiser.write(self.chooser.phrase(phrases));
        }
        if sets_the_scene {
            self.realiser.refer(&[step.place], SlotForm::In, false);
            self.realiser.write(", ");
        }
    }

    /// Opens the sentence with a phrase about its cause.
    fn recall(&mut self, index: usize, cause: Option<Provenance>) {
        let Some((origin, subject)) = cause.zip(self.subject(index)) else { return };
        let (templates, slots) = self.recall_templates(origin, index);
        if let Some(text) = self.chooser.template(templates) {
            self.realiser.set_subject(subject);
            self.realiser.realise(&text.parts, &slots);
            self.realiser.write(", ");
            self.recalled.push((origin, subject));
        }
    }

    /// The event whose causes explain event `index`. For a journey that is what the traveller does on
    /// arrival, and otherwise the event itself.
    fn purpose(&self, index: usize) -> usize {
        let acts_on_arrival =
            self.action(index).is_travel() && self.subject(index + 1) == self.subject(index);
        index + usize::from(acts_on_arrival)
    }

    /// The origin that is most worth recalling for an event. It must have made a fact true of the subject,
    /// and not have just been told or already been recalled. Motives come first, and then the most recent.
    fn cause(&self, index: usize) -> Option<Provenance> {
        let subject = self.subject(index)?;
        let was_just_told = |origin: Provenance| matches!(origin, Provenance::Event(cause) if cause + 1 >= index && !self.action(index).is_travel());
        let causal_links = self.trace.steps[self.purpose(index)].causal_links.iter().filter(|link| {
            let is_about_subject = link.fact.as_ref().is_some_and(|(_, ids)| ids.first() == Some(&subject));
            is_about_subject
                && !was_just_told(link.origin)
                && !self.recalled.contains(&(link.origin, subject))
                && !self.recall_templates(link.origin, index).0.is_empty()
        });
        causal_links.max_by_key(|link| (link.motive, link.origin)).map(|link| link.origin)
    }

    /// The templates that can recall `origin` for event `index`, and the values of their slots.
    fn recall_templates(&self, origin: Provenance, index: usize) -> (Vec<&'a Template>, SlotValues) {
        match origin {
            Provenance::Backstory(story) => {
                (self.domain.backstories[story].recall.iter().collect(), SlotValues::default())
            }
            Provenance::Event(cause) => {
                let causal_links = self.trace.steps[self.purpose(index)]
                    .causal_links
                    .iter()
                    .filter(|link| link.origin == origin);
                let facts: Vec<usize> = causal_links
                    .filter_map(|link| link.fact.as_ref())
                    .filter(|(_, ids)| ids.first().copied() == self.subject(index))
                    .map(|(fact, _)| *fact)
                    .collect();
                let templates = self
                    .action(cause)
                    .recalls
                    .iter()
                    .filter(|recall| facts.contains(&recall.fact))
                    .flat_map(|recall| &recall.templates);
                (
                    templates.collect(),
                    SlotValues::of_step(&self.trace.steps[cause], &self.trace.worlds[cause]),
                )
            }
        }
    }

    fn tell_conditional_effects(&mut self, index: usize) {
        let (step, before) = (&self.trace.steps[index], &self.trace.worlds[index]);
        for (conditional, bindings) in self.action(index).conditional_effects.iter().zip(&step.affected) {
            // With one parameter of its own, all the effect's bindings are told in one sentence, as a list of
            // names. With more, lists would not show who goes with whom.
            for group in bindings.chunks(if conditional.params.len() > 1 { 1 } else { bindings.len().max(1) })
            {
                if let Some(template) = self.chooser.applicable_template(&conditional.say, before, &group[0])
                {
                    self.realiser.realise(&template.parts, &SlotValues::of(group, before.here(&group[0])));
                }
            }
        }
    }
}
