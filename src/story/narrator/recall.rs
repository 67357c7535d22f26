//! Reminds the reader of a cause that was told some way back, in a phrase that opens a sentence.

use super::passage::Passage;
use super::phrase::Phrase;
use super::teller::Teller;
use crate::story::model::template::{SlotForm, Wordings};
use crate::story::model::world::{CausalLink, Provenance};

/// A backstory is recalled only when so many events have passed since it was told.
const BACKSTORY_DISTANCE: usize = 3;

/// A phrase about a cause that made a fact true of the passage's actor. Motives come first, and then the
/// latest. None is recalled twice for one actor.
pub fn recall(teller: &mut Teller<'_>, passage: &Passage) -> Option<Phrase> {
    let (subject, now) = (teller.subject(passage.event)?, passage.first());
    let is_fresh = |origin| match origin {
        Provenance::Event(cause) => {
            cause + 1 >= now && !(teller.action(now).is_travel() && teller.subject(cause) != Some(subject))
        }
        Provenance::Backstory(index) => match teller.told(index) {
            Some(told) => now < told.before + BACKSTORY_DISTANCE,
            None => !teller.domain.backstories[index].say.is_empty(),
        },
    };
    let is_known = |link| teller.knowledge.is_none_or(|knowledge| knowledge.knows(teller.trace, now, link));
    let causes = teller.trace.steps[passage.event].causal_links.iter().filter(|link| {
        link.fact.as_ref().is_some_and(|(_, ids)| ids.first() == Some(&subject))
            && !is_fresh(link.origin)
            && is_known(link)
            && !teller.recalled.contains(&(link.origin, subject))
    });
    let (link, wordings) = causes
        .filter_map(|link| Some((link, wordings(teller, link)?)))
        .max_by_key(|(link, _)| (link.motive, link.origin))?;
    let phrase = match link.origin {
        Provenance::Backstory(index) => {
            teller.phrase(wordings, now, &teller.domain.backstories[index].binding)
        }
        Provenance::Event(cause) => teller.phrase(wordings, cause, teller.arguments(cause)),
    }?;
    // A phrase that names the subject was written for somebody else's sentence.
    if phrase.mentions().any(|mention| mention == (subject, SlotForm::Plain)) {
        return None;
    }
    teller.recalled.push((link.origin, subject));
    Some(phrase.text(","))
}

/// The wordings that recall a link's origin. Those for a private fact also recall the belief in it.
fn wordings<'a>(teller: &Teller<'a>, link: &CausalLink) -> Option<&'a Wordings> {
    let &(fact, ref ids) = link.fact.as_ref()?;
    let wordings = match link.origin {
        Provenance::Backstory(index) => {
            // One with roles has facts about several people, and its recall is written for the first fact.
            let story = &teller.domain.backstories[index];
            let (first, people) = story.facts.first()?;
            let owners =
                if teller.domain.facts[*first].mutual { people } else { &people[..people.len().min(1)] };
            (story.binding.is_empty() || owners.contains(ids.first()?)).then_some(&story.recall)?
        }
        Provenance::Event(cause) => {
            let mut recalls = teller.action(cause).recalls.iter();
            &recalls
                .find(|it| it.fact == fact || teller.domain.facts[it.fact].belief == Some(fact))?
                .templates
        }
    };
    (!wordings.is_empty()).then_some(wordings)
}
