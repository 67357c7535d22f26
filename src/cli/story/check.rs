//! `treewright story check`, which lists what a domain holds and warns of goals and actions that no story can
//! use.

use std::collections::BTreeMap;

use anyhow::Result;
use serde_json::json;

use crate::cli::Session;
use crate::cli::output::{self, Completion};
use crate::cli::table::Table;
use crate::story::Domain;
use crate::story::check::analysis::analyse;
use crate::story::check::cause::Subject;
use crate::story::model::goal::GoalSpec;
use crate::story::model::term::EntityKind;
use crate::wording::domain_warnings::domain_warnings;

pub fn run(domain: &Domain, session: &Session) -> Result<Completion> {
    let analysis = analyse(domain);
    let (source, domain) = (&domain.source, &*domain.lifted);
    let keys = |kind| {
        domain
            .all(kind)
            .filter(|&id| !domain.entities[id].absent)
            .map(|id| domain.entities[id].key.as_str())
            .collect::<Vec<_>>()
    };
    let [actors, items, places] = [EntityKind::Actor, EntityKind::Item, EntityKind::Place].map(keys);
    let defaults: Vec<String> = domain.default_goals.iter().map(GoalSpec::to_string).collect();
    let wants: Vec<&str> = domain.wants.iter().map(|want| want.name.as_str()).collect();
    let parts: Vec<&str> = domain.play.parts.iter().map(|part| part.key.as_str()).collect();
    let outcomes: Vec<&str> = domain.play.outcomes.iter().map(|it| it.goal.name.as_str()).collect();
    let eliminations: Vec<&str> = domain.eliminations.iter().map(|it| it.key.as_str()).collect();
    let (story_actions, game_actions) = domain.story_and_game_actions();
    let game_actions: Vec<&str> = game_actions.iter().map(|it| it.name.as_str()).collect();
    let warnings = domain_warnings(domain, &analysis);

    if session.json {
        output::print_json(&json!({
            "title": domain.title,
            "actors": actors,
            "items": items,
            "places": places,
            "actions": story_actions.iter().map(|action| &action.name).collect::<Vec<_>>(),
            "game_actions": game_actions,
            "goals": domain.goals.iter().map(|goal| &goal.name).collect::<Vec<_>>(),
            "default_goals": defaults,
            "labels": domain.actions.iter().map(|it| (&it.name, &it.label)).collect::<BTreeMap<_, _>>(),
            "premises": domain.premises.iter().map(|premise| &premise.key).collect::<Vec<_>>(),
            "wants": wants,
            "parts": parts,
            "outcomes": outcomes,
            "eliminations": eliminations,
            "draws": analysis.draws,
            "ground_events": analysis.ground_events,
            "warnings": warnings,
        }))?;
    } else {
        let mut goals = Table::new(&["Goal", "Meaning"]);
        domain.goals.iter().for_each(|goal| goals.add(vec![goal.name.clone(), goal.about.clone()]));
        let mut premises = Table::new(&["Premise", "Meaning"]);
        domain
            .premises
            .iter()
            .for_each(|premise| premises.add(vec![premise.key.clone(), premise.about.clone()]));
        let mut actions = Table::new(&["Action", "Label", "Believability"]);
        for action in story_actions {
            actions.add(vec![
                action.name.clone(),
                action.label.clone(),
                format!("{:.2}", action.believability),
            ]);
        }
        let [actors, items, places] = [actors, items, places].map(|keys| keys.join(", "));
        let defaults =
            if defaults.is_empty() { "those of the premise".to_owned() } else { defaults.join(", ") };
        let events = match analysis.draws {
            None => format!("at most {} possible events", analysis.ground_events),
            Some(_) => format!("up to about {} possible events in one situation", analysis.ground_events),
        };
        let listed =
            |what: &str, keys: &[&str]| (!keys.is_empty()).then(|| format!("{what}: {}", keys.join(", ")));
        let paragraphs = [
            Some(domain.title.clone()),
            Some(format!("Actors: {actors}\nItems: {items}\nPlaces: {places}")),
            Some(goals.to_string()),
            Some(format!("Default goals: {defaults}")),
            (!domain.premises.is_empty()).then(|| premises.to_string()),
            listed("Wants", &wants),
            listed("Parts", &parts),
            listed("Outcomes", &outcomes),
            listed("Eliminations", &eliminations),
            Some(actions.to_string()),
            listed("Actions only in games", &game_actions),
            Some(format!("{} is valid, with {events}.", source.name)),
        ];
        output::print_line(paragraphs.into_iter().flatten().collect::<Vec<_>>().join("\n\n"))?;
    }
    warnings.iter().for_each(|warning| output::warn(source.error(warning)));
    let is_blocked = |goal| analysis.blocked.iter().any(|(subject, _)| *subject == Subject::Goal(goal));
    Ok(Completion::fully_if(
        !domain.default_goals.iter().any(|spec| domain.goal(&spec.goal).is_ok_and(is_blocked)),
    ))
}
