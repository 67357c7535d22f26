//! Reminds the reader of a cause that was told some way back, in a phrase that opens a sentence.

use super::phrase::Phrase;
use super::teller::Teller;
use crate::story::model::template::{SlotForm, Wordings};
use crate::story::model::term::EntityId;
use crate::story::model::world::{CausalLink, Provenance};

/// A backstory is recalled only when so many events have passed since it was told.
const BACKSTORY_DISTANCE: usize = 3;

/// The causes that have been recalled, each with the actor it was recalled for. None is recalled twice.
#[derive(Default)]
pub struct Recalled(Vec<(Provenance, EntityId)>);

impl Recalled {
    /// A phrase for the sentence of `event`, about a cause of `act`, which is that event or the one that it
    /// leads to. The cause must have made a fact true of the subject. Motives come first, then the latest.
    pub fn phrase(&mut self, teller: &mut Teller<'_>, event: usize, act: usize) -> Option<Phrase> {
        let subject = teller.subject(act)?;
        let is_fresh = |origin| match origin {
            Provenance::Event(cause) => {
                cause + 1 >= event && (event == act || teller.subject(cause) == Some(subject))
            }
            Provenance::Backstory(index) => match teller.told(index) {
                Some(told) => event < told.before + BACKSTORY_DISTANCE,
                None => !teller.domain.backstories[index].say.is_empty(),
            },
        };
        let causes = teller.trace.steps[act].causal_links.iter().filter(|link| {
            link.fact.as_ref().is_some_and(|(_, ids)| ids.first() == Some(&subject))
                && !is_fresh(link.origin)
                && !self.0.contains(&(link.origin, subject))
        });
        let (link, wordings) = causes
            .filter_map(|link| Some((link, wordings(teller, link)?)))
            .max_by_key(|(link, _)| (link.motive, link.origin))?;
        let phrase = match link.origin {
            Provenance::Backstory(index) => {
                teller.phrase(wordings, event, &teller.domain.backstories[index].binding)
            }
            Provenance::Event(cause) => teller.phrase(wordings, cause, teller.arguments(cause)),
        }?;
        // A phrase that names the subject was written for somebody else's sentence.
        if phrase.mentions().any(|mention| mention == (subject, SlotForm::Plain)) {
            return None;
        }
        self.0.push((link.origin, subject));
        Some(phrase.text(","))
    }
}

/// The wordings that recall a link's origin. Those for a private fact also recall the belief in it.
fn wordings<'a>(teller: &Teller<'a>, link: &CausalLink) -> Option<&'a Wordings> {
    let (fact, _) = link.fact.as_ref()?;
    let wordings = match link.origin {
        Provenance::Backstory(index) => &teller.domain.backstories[index].recall,
        Provenance::Event(cause) => {
            let mut recalls = teller.action(cause).recalls.iter();
            &recalls
                .find(|it| it.fact == *fact || teller.domain.facts[it.fact].belief == Some(*fact))?
                .templates
        }
    };
    (!wordings.is_empty()).then_some(wordings)
}
