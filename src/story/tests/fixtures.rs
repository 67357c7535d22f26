//! A small domain and the helpers that the story tests share.

use crate::anytime::Run;
use crate::input::{InputError, Source};
use crate::story::model::domain::Domain;
use crate::story::model::event::{Event, NamedEvent};
use crate::story::model::lifted::LiftedDomain;
use crate::story::model::trace::Trace;
use crate::story::narrator::narration::{Audience, Narration, narrate};
use crate::story::request::Request;
use crate::story::result::Story;
use crate::story::settings::{Length, Method, Settings};

/// Small enough for brute force, and it uses every part of the language.
pub const PICNIC: &str = r#"default-goals = ["fed=2"]
[attributes]
hunger = { of = "actor", max = 2 }
[facts]
asleep = { of = "actor", out = true }
friends = { of = ["actor", "actor"], mutual = true }
crumbs = "place"
[places]
home = { name = "Ann's house" }
park = { name = "the park", preposition = "in", traits = "sunny" }
[actors]
Ann = { pronouns = "she", at = "home", hunger = 1 }
Bo = { name = "Captain Bo", short = "Bo", pronouns = "he", at = "park", hunger = 2 }
Cy = { pronouns = "he", at = "park", hunger = 1 }
[items]
apple = { at = "home", traits = "food" }
[backstory.school]
facts = "friends(Bo, Ann)"
say = "{Ann} and {Bo} were old friends."
[actions.go]
params = ["who: actor", "to: place"]
when = "not at(who, to)"
effects = "at(who, to)"
believability = 0.9
say = ["{who} went to {to}.", "{who} ran to {to}."]
[actions.take]
params = ["who: actor", "thing: food"]
when = "together(who, thing)"
effects = "has(who, thing)"
believability = 0.8
rules = [{ when = "hunger(who) == 2", times = 1.5 }]
say = "{who} took {thing}."
[actions.share]
params = ["who: actor", "other: actor", "thing: food"]
when = ["has(who, thing)", "together(who, other)", "hunger(other) > 0"]
effects = ["hunger(other) -= 1", "at(thing, here)", "crumbs(here)"]
believability = 0.7
rules = [{ unless = "friends(who, other)", times = 0.5 }, { when = ["crumbs(here)", "not sunny(here)"], times = 0.6 }]
also = [{ for = "third: actor", when = "together(third, who)", effects = "friends(third, who)", say = "{third} approved." }]
say = "{who} gave {other} a bite of {thing}, and {other.he} thanked {who.him}."
[actions.nap]
params = "who: actor"
when = "not together(who, _)"
effects = ["asleep(who)", "hunger(who) = 0", "not friends(who, _)"]
believability = 0.3
say = "{who} slept."
[goals]
fed = { for = "who: any actor", when = "hunger(who) < 1" }
friendly = { for = ["one: actor", "other: actor"], when = "friends(one, other)" }
"#;

pub fn read(text: &str) -> Result<Domain, InputError> {
    Domain::from_source(&Source::embedded("in.toml", text))
}

/// The TOML blocks of a page of the manual, as a reader would paste them into one file.
pub fn toml_blocks(page: &str) -> String {
    page.split("```toml\n").skip(1).filter_map(|block| block.split("```").next()).collect()
}

pub fn built_in(name: &str) -> Domain {
    Domain::built_in(name).unwrap()
}

/// A domain of middling size that draws nothing and has no wants, so that `exact` can prove its best story.
pub fn earlier_detective() -> Domain {
    read("extends = 'detective'").unwrap()
}

pub fn settings(method: Method) -> Settings {
    Settings::new(method, Length::Short)
}

pub fn story(domain: &Domain, settings: &Settings, seed: u64) -> Story {
    Request::new(domain.clone()).settings(settings.clone()).seed(seed).run().unwrap()
}

pub fn every_event(domain: &LiftedDomain) -> Vec<Event> {
    let events = domain.actions.iter().enumerate().flat_map(|(action, it)| {
        domain.bindings(&[], &it.params).into_iter().map(move |arguments| Event { action, arguments })
    });
    events.collect()
}

/// Narrates events such as `take Ann apple` in the domain that the seed draws.
pub fn narrated(domain: &str, events: &[&str], seed: u64) -> Narration {
    let domain = settings(Method::Hybrid).drawn(&read(domain).unwrap().lifted, seed, 0).unwrap().0;
    let event = |text: &&str| {
        let mut words = text.split(' ').map(str::to_owned);
        NamedEvent { action: words.next().unwrap(), arguments: words.collect() }.resolve(&domain).unwrap()
    };
    narrate(
        &Trace::execute(&domain, &events.iter().map(event).collect::<Vec<_>>()).unwrap(),
        Audience::default(),
        seed,
    )
}
