//! The events as paragraphs: a new one for each change of place, related events in one sentence,
//! and a word of the cause where that lies some way back.

use super::voice::{Cast, Voice, capitalised};
use super::{Chooser, cast_of};
use crate::story::domain::{Action, Domain, Form, Id, Kind, Template};
use crate::story::tale::Scene;
use crate::story::world::{Chronicle, Origin};

// In bytes of text.
const SHORT_PARAGRAPH: usize = 130;
const LONG_PARAGRAPH: usize = 380;
const SHORT_CLAUSE: usize = 60;

const ELSEWHERE: [&str; 3] = ["Meanwhile, ", "At about the same time, ", "While this was going on, "];
const LATER: [&str; 3] = ["Later, ", "Some time afterwards, ", "Not long after, "];
const ARRIVING: [&str; 4] = ["Before long, ", "Soon afterwards, ", "Presently ", "A little later, "];

const FOLLOWING: [&str; 3] = [" followed.", " was not far behind.", " went the same way."];
const JOINING: [&str; 3] =
    [" arrived soon afterwards.", " was the next to arrive.", " got there a little later."];
const AND: &str = " and";
const WHERE: &str = ", where ";

fn is_short(wording: &Template) -> bool {
    wording.words().len() < SHORT_CLAUSE && wording.words().matches(['.', '!', '?']).count() == 1
}

/// One "and" in a sentence is enough.
fn has_and(wording: &Template) -> bool {
    wording.words().split('.').next().is_some_and(|first| first.contains(" and "))
}

struct Teller<'a, 'v> {
    chronicle: &'a Chronicle<'a>,
    domain: &'a Domain,
    voice: &'v mut Voice<'a>,
    chooser: Chooser,
    scenes: Vec<Scene>,
    wordings: Vec<Option<&'a Template>>,
    /// The first event of the paragraph in hand.
    scene_start: usize,
    /// Where the reader is looking.
    place: Option<Id>,
    /// Causes that have been recalled already, and by whom.
    recalled: Vec<(Origin, Id)>,
    /// The last sentence is one short clause, so the next event may join it.
    joinable: bool,
}

/// The paragraphs, and the wording that each event was given.
pub fn tell<'a>(
    chronicle: &'a Chronicle<'a>,
    voice: &mut Voice<'a>,
    chooser: Chooser,
) -> (Vec<Scene>, Vec<Option<&'a Template>>) {
    let domain = chronicle.last().domain;
    let mut teller = Teller {
        chronicle,
        domain,
        voice,
        chooser,
        scenes: Vec::new(),
        wordings: Vec::new(),
        scene_start: 0,
        place: None,
        recalled: Vec::new(),
        joinable: false,
    };
    for index in 0..chronicle.happenings.len() {
        teller.tell(index);
    }
    teller.end_scene();
    (teller.scenes, teller.wordings)
}

impl<'a> Teller<'a, '_> {
    fn action(&self, index: usize) -> &'a Action {
        &self.domain.actions[self.chronicle.happenings[index].event.action]
    }

    fn arguments(&self, index: usize) -> &'a [Id] {
        &self.chronicle.happenings[index].event.arguments
    }

    fn subject(&self, index: usize) -> Option<Id> {
        let first = *self.chronicle.happenings.get(index)?.event.arguments.first()?;
        (self.domain.entities[first].kind == Kind::Actor).then_some(first)
    }

    fn end_scene(&mut self) {
        let events = self.scene_start..self.wordings.len();
        if let Some(place) = events.clone().last().map(|last| self.chronicle.happenings[last].place) {
            self.scene_start = events.end;
            self.scenes.push(Scene {
                heading: capitalised(&self.domain.entities[place].name),
                text: self.voice.paragraph(),
                events,
            });
            self.joinable = false;
        }
    }

    /// Words that spare naming a place again, when somebody else has only just gone there.
    fn arrival_phrases(&self, index: usize) -> Option<&'static [&'static str]> {
        let Chronicle { happenings, worlds } = self.chronicle;
        let route = |index: usize| {
            self.action(index)
                .is_travel()
                .then(|| (worlds[index].here(self.arguments(index)), happenings[index].place))
        };
        let (earlier, this) = (route(index.checked_sub(1)?)?, route(index)?);
        (earlier.1 == this.1).then_some(if earlier.0 == this.0 { &FOLLOWING } else { &JOINING })
    }

    fn tell(&mut self, index: usize) {
        let (happening, before) = (&self.chronicle.happenings[index], &self.chronicle.worlds[index]);
        let same_subject =
            index > 0 && self.subject(index).is_some() && self.subject(index) == self.subject(index - 1);
        let moves_on = self.place != Some(happening.place);
        if self.calls_for_a_break(index, moves_on, same_subject) {
            self.end_scene();
        }
        let wording = self.chooser.wording(&self.action(index).say, before, self.arguments(index));
        self.wordings.push(wording);
        let Some(wording) = wording else { return };
        let cause = self.cause(index).filter(|_| wording.opens_with_subject());

        let mut stands_alone = false;
        if let Some(phrases) = self.arrival_phrases(index) {
            self.recall(index, cause);
            self.voice.refer(&self.arguments(index)[..1], Form::Plain, true);
            self.voice.write(self.chooser.phrase(phrases));
        } else {
            let link = self.link(index, wording).filter(|_| same_subject && cause.is_none());
            match link {
                Some(link) => self.voice.run_on(link),
                None => self.lead_in(index, moves_on, same_subject, cause),
            }
            // After "and", the subject is not repeated.
            self.voice.say(&wording.pieces[usize::from(link == Some(AND))..], &cast_of(happening, before));
            stands_alone = link.is_none();
        }
        // The reader's eye goes with someone who leaves.
        self.place = self.chronicle.worlds[index + 1].here(self.arguments(index));
        let length = self.voice.len();
        self.tell_consequences(index);
        self.joinable = stands_alone
            && is_short(wording)
            && !has_and(wording)
            && !wording.words().contains(',')
            && self.voice.len() == length;
    }

    fn calls_for_a_break(&self, index: usize, moves_on: bool, same_subject: bool) -> bool {
        let after_a_journey = index == 0 || self.action(index - 1).is_travel();
        let is_prelude = self.voice.len() < SHORT_PARAGRAPH && (same_subject || after_a_journey);
        let longest = match (self.action(index).is_travel(), same_subject) {
            _ if after_a_journey || index + 1 == self.chronicle.happenings.len() => usize::MAX,
            (true, _) => SHORT_PARAGRAPH,
            (false, false) => LONG_PARAGRAPH,
            (false, true) => 2 * LONG_PARAGRAPH,
        };
        moves_on && !is_prelude || self.voice.len() > longest
    }

    /// The word that would join this wording to the last sentence, which has the same subject.
    fn link(&mut self, index: usize, wording: &Template) -> Option<&'static str> {
        let subject = self
            .subject(index)
            .filter(|&id| self.joinable && wording.opens_with_subject() && self.voice.can_run_on(id))?;
        let arrived = self.action(index - 1).is_travel() && !self.action(index).is_travel();
        let by_and = (!has_and(wording) && is_short(wording)).then_some(AND);
        let by_where = (arrived && self.voice.has_pronoun(subject)).then_some(WHERE);
        self.chooser.pick(by_and.into_iter().chain(by_where), |link| (*link).to_owned())
    }

    /// The words before an event's own: when and where, or else why.
    fn lead_in(&mut self, index: usize, moves_on: bool, same_subject: bool, cause: Option<Origin>) {
        let (happening, is_travel) = (&self.chronicle.happenings[index], self.action(index).is_travel());
        let Some(subject) = self.subject(index) else { return };
        let sets_the_scene = moves_on && !is_travel;
        if index > 0 && !sets_the_scene && cause.is_some() {
            return self.recall(index, cause);
        }
        if sets_the_scene {
            self.voice.announce(subject);
        }
        if index == 0 {
            if let Some(beginning) = self.chooser.template(&self.domain.beginnings) {
                self.voice.say(&beginning.pieces, &Cast::default());
                self.voice.write(" ");
            }
        } else if !same_subject {
            let shares_people = self.arguments(index).iter().any(|id| {
                self.domain.entities[*id].kind == Kind::Actor && self.arguments(index - 1).contains(id)
            });
            let follows = shares_people
                || happening.reasons.iter().any(|reason| reason.origin == Origin::Event(index - 1));
            let phrases: &[&str] = match (moves_on, is_travel) {
                (false, false) => &[],
                (false, true) => &ARRIVING,
                (true, _) if !follows && (!is_travel || self.voice.len() > 0) => &ELSEWHERE,
                (true, _) => &LATER,
            };
            self.voice.write(self.chooser.phrase(phrases));
        }
        if sets_the_scene {
            self.voice.refer(&[happening.place], Form::In, false);
            self.voice.write(", ");
        }
    }

    /// Opens the sentence with a phrase about its cause.
    fn recall(&mut self, index: usize, cause: Option<Origin>) {
        let Some((origin, subject)) = cause.zip(self.subject(index)) else { return };
        let (texts, cast) = self.recollection(origin, index);
        if let Some(text) = self.chooser.template(texts) {
            self.voice.announce(subject);
            self.voice.say(&text.pieces, &cast);
            self.voice.write(", ");
            self.recalled.push((origin, subject));
        }
    }

    /// The event that `index` is for: itself or, for a journey, what the traveller does on arrival.
    fn purpose(&self, index: usize) -> usize {
        let acts_on_arrival =
            self.action(index).is_travel() && self.subject(index + 1) == self.subject(index);
        index + usize::from(acts_on_arrival)
    }

    /// A cause worth recalling: a fact about the subject, and not one that was only just told.
    fn cause(&self, index: usize) -> Option<Origin> {
        let subject = self.subject(index)?;
        let is_fresh = |origin: Origin| matches!(origin, Origin::Event(cause) if cause + 1 >= index && !self.action(index).is_travel());
        let reasons = self.chronicle.happenings[self.purpose(index)].reasons.iter().filter(|reason| {
            let is_about_subject = reason.fact.as_ref().is_some_and(|(_, ids)| ids.first() == Some(&subject));
            is_about_subject
                && !is_fresh(reason.origin)
                && !self.recalled.contains(&(reason.origin, subject))
                && !self.recollection(reason.origin, index).0.is_empty()
        });
        reasons.max_by_key(|reason| (reason.motive, reason.origin)).map(|reason| reason.origin)
    }

    /// The phrases with which `origin` can be recalled for event `index`, and what their slots mean.
    fn recollection(&self, origin: Origin, index: usize) -> (Vec<&'a Template>, Cast) {
        match origin {
            Origin::Backstory(story) => {
                (self.domain.backstories[story].recall.iter().collect(), Cast::default())
            }
            Origin::Event(cause) => {
                let reasons = self.chronicle.happenings[self.purpose(index)]
                    .reasons
                    .iter()
                    .filter(|reason| reason.origin == origin);
                let facts: Vec<usize> = reasons
                    .filter_map(|reason| reason.fact.as_ref())
                    .filter(|(_, ids)| ids.first().copied() == self.subject(index))
                    .map(|(fact, _)| *fact)
                    .collect();
                let texts = self
                    .action(cause)
                    .recalls
                    .iter()
                    .filter(|recall| facts.contains(&recall.fact))
                    .flat_map(|recall| &recall.texts);
                (texts.collect(), cast_of(&self.chronicle.happenings[cause], &self.chronicle.worlds[cause]))
            }
        }
    }

    fn tell_consequences(&mut self, index: usize) {
        let (happening, before) = (&self.chronicle.happenings[index], &self.chronicle.worlds[index]);
        for (consequence, bindings) in self.action(index).consequences.iter().zip(&happening.affected) {
            // One further name can be a list. Pairs of them could not be told apart.
            for group in bindings.chunks(if consequence.params.len() > 1 { 1 } else { bindings.len().max(1) })
            {
                if let Some(wording) = self.chooser.wording(&consequence.say, before, &group[0]) {
                    self.voice.say(&wording.pieces, &Cast::of(group, before.here(&group[0])));
                }
            }
        }
    }
}
