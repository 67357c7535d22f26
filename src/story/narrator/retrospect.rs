//! The words for what a viewer learns without seeing it happen. Where the domain has no `news`, they are the
//! narrator's own, and say no more than the viewer can know.

use super::phrase::{Filler, Phrase, is_among};
use super::teller::Teller;
use crate::story::model::choice::Part;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;
use crate::story::view::{Discovery, Source};

/// For somebody who comes to where the viewer is.
const ARRIVING: [&str; 3] = [" arrived", " turned up", " appeared"];
const RETURNING: [&str; 3] = [" came back", " returned", " turned up again"];
/// The words before and after the viewer's name, ahead of an event that they hear of.
const HEARING: [(&str, &str); 3] = [
    ("", " heard afterwards what had happened "),
    ("Word reached ", " of what had happened "),
    ("", " came to know what had happened "),
];
const BELIEVING: [(&str, &str); 2] = [("Word reached ", " that "), ("", " heard that ")];
/// The names of facts that can follow "was", beside those that end in "ed".
const STATES: &str = "asleep broken burnt caught dead drunk fallen frozen gone guilty hidden hurt ill lost mad \
    missing shot sick slain stolen sunk unconscious";

/// Tells of events that the viewer has heard of, in their own words after a sentence that says so.
pub fn hearsay(teller: &mut Teller<'_>, events: &[usize]) -> Option<Phrase> {
    let place = teller.trace.steps[*events.first()?].place;
    let mut phrase = about_viewer(teller, &HEARING)?.mention(place, SlotForm::In).text(".");
    for &event in events {
        let (say, binding) = teller.first_hand(Source::Event(event), event);
        phrase = phrase.text(" ").then(&teller.event_phrase(say, event, &[binding])?);
    }
    Some(phrase)
}

/// The start of a sentence, from stock words that stand before and after the viewer's name.
fn about_viewer(teller: &mut Teller<'_>, stock: &[(&str, &str)]) -> Option<Phrase> {
    let (before, after) = teller.chooser.pick(stock, |(before, after)| (format!("{before}{after}"), 1.0))?;
    Some(Phrase::default().text(before).mention(teller.viewer()?, SlotForm::Plain).trimmed().text(after))
}

/// The words for a discovery that is made at this time. `None` if the viewer's next event tells as much, or if
/// there are none.
pub fn words(teller: &mut Teller<'_>, time: usize, discovery: &Discovery) -> Option<Phrase> {
    let viewer = teller.viewer()?;
    match *discovery {
        Discovery::News(source) => {
            let account = source.account(teller.trace, viewer);
            let mut slots = teller.slots(time, &account.binding);
            if let Source::Event(event) | Source::Effect { event, .. } = source {
                slots.here = Some(teller.trace.steps[event].place);
            }
            teller.chooser.phrase(&account.sight.news, &slots)
        }
        Discovery::Hearsay(event) => hearsay(teller, &[event]),
        Discovery::Belief { fact, of } => {
            let clause = state(teller, fact, of)?;
            Some(about_viewer(teller, &BELIEVING)?.then(&clause))
        }
        Discovery::Finding { fact, of } if of == viewer => {
            let unknown = || {
                Phrase::default().text("that was the last that ").mention(of, SlotForm::Plain).text(" knew.")
            };
            Some(Phrase::default().text("And then ").then(&state(teller, fact, of).unwrap_or_else(unknown)))
        }
        Discovery::Finding { fact, of } => {
            if time < teller.horizon && teller.tells(time) && teller.arguments(time).contains(&of) {
                return None;
            }
            let unknown = || {
                Phrase::default().text("something had happened to ").mention(of, SlotForm::Plain).text(".")
            };
            let has_moved = teller.trace.worlds[time - 1].location(viewer)
                != teller.trace.worlds[time].location(viewer)
                && teller.action(time - 1).is_travel();
            let start = Phrase::default()
                .text(if has_moved { "There " } else { "Then " })
                .mention(viewer, SlotForm::He)
                .text(" found that ");
            Some(start.then(&state(teller, fact, of).unwrap_or_else(unknown)))
        }
        Discovery::Arrival(ref comers) => Some(arrival(teller, time - 1, comers)),
    }
}

/// "Bob was dead.", if the name of the fact can be read in that way.
fn state(teller: &Teller<'_>, fact: usize, of: EntityId) -> Option<Phrase> {
    let name = &teller.domain.facts[fact].name;
    let is_state = name.chars().all(char::is_alphabetic) && name.ends_with("ed") || is_among(name, STATES);
    let subject = Phrase::default().mention(of, SlotForm::Plain).text(" ").mention(of, SlotForm::Was);
    is_state.then(|| subject.text(&format!(" {name}.")))
}

/// Says that an event brings some actors to where the viewer is, and not where from or why.
pub fn arrival(teller: &mut Teller<'_>, event: usize, comers: &[EntityId]) -> Phrase {
    let place = teller.trace.worlds[event + 1].location(comers[0]);
    let met_there = |earlier: usize| {
        teller.tells(earlier)
            && Some(teller.trace.steps[earlier].place) == place
            && comers.iter().all(|id| teller.people_present(earlier).contains(id))
    };
    let is_return = teller.previous(event).is_some_and(met_there);
    let verb = teller.chooser.stock(if is_return { &RETURNING } else { &ARRIVING });
    let names = Phrase {
        tokens: vec![Part::Slot(Filler::Mention(comers.to_vec(), SlotForm::Plain))],
        ..Phrase::default()
    };
    let is_placed = teller.last_place_named == place
        || teller.previous(event).is_some_and(|last| Some(teller.trace.steps[last].place) == place);
    match place.filter(|_| !is_placed) {
        Some(place) => names.text(verb).text(" ").mention(place, SlotForm::In).text("."),
        None => names.text(verb).text("."),
    }
}
