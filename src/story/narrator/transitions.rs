//! The narrator's own words between events. They are short and many, so that stories share few phrases, and
//! they name no time of day, which a domain's wordings might contradict.

use super::phrase::Phrase;
use crate::story::model::template::SlotForm;
use crate::story::model::term::EntityId;

/// For an event that has nothing to do with the last scene.
pub const MEANWHILE: [&str; 4] = ["meanwhile,", "in the meantime,", "all this while,", "about then,"];
pub const LATER: [&str; 10] = [
    "later,",
    "later on,",
    "afterwards,",
    "soon afterwards,",
    "not long after,",
    "before long,",
    "presently",
    "a little later,",
    "some time later,",
    "by and by,",
];
/// For an actor who goes on from one thing to another.
pub const NEXT: [&str; 5] = ["then", "after that,", "next", "afterwards", "that done,"];
/// For a second traveller to the same place, who sets out from where the first did.
pub const FOLLOWING: [&str; 3] = [" followed.", " was not far behind.", " went the same way."];
/// For a second traveller to the same place, who sets out from somewhere else.
pub const JOINING: [&str; 3] = [" arrived soon afterwards.", " came next.", " got there a little later."];
/// These stand before a want, such as "to be even with Bob".
pub const PURPOSE: [&str; 7] =
    ["hoping ", "meaning ", "determined ", "wanting ", "anxious ", "resolved ", "intending "];
/// These stand between an actor and the place where a scene finds them.
pub const WHEREABOUTS: [&str; 3] = [" was ", " was then ", " happened to be "];

/// "at the mill,", or "back at the mill," for a return.
pub fn place_lead_in(place: EntityId, is_return: bool) -> Phrase {
    Phrase::default().text(if is_return { "back " } else { "" }).mention(place, SlotForm::In).text(",")
}
