//! `treewright story check`, which lists what a domain holds and warns of goals and actions that no story can
//! use.

use anyhow::Result;
use serde_json::json;

use crate::cli::Session;
use crate::cli::output::{self, Completion};
use crate::cli::table::Table;
use crate::story::Domain;
use crate::story::grounding::reachability::analyse;
use crate::story::model::goal_spec::GoalSpec;
use crate::story::model::term::EntityKind;
use crate::wording;

pub fn run(domain: &Domain, session: &Session) -> Result<Completion> {
    let (source, domain) = (&domain.source, &*domain.lifted);
    let analysis = analyse(domain);
    let keys = |kind| {
        domain
            .all(kind)
            .filter(|&id| !domain.entities[id].absent)
            .map(|id| domain.entities[id].key.as_str())
            .collect::<Vec<_>>()
    };
    let [actors, items, places] = [EntityKind::Actor, EntityKind::Item, EntityKind::Place].map(keys);
    let defaults: Vec<String> = domain.default_goals.iter().map(GoalSpec::to_string).collect();
    let warnings = wording::story::domain_warnings(&analysis);

    if session.json {
        output::print_json(&json!({
            "title": domain.title,
            "actors": actors,
            "items": items,
            "places": places,
            "actions": domain.actions.iter().map(|action| &action.name).collect::<Vec<_>>(),
            "goals": domain.goals.iter().map(|goal| &goal.name).collect::<Vec<_>>(),
            "default_goals": defaults,
            "ground_events": analysis.ground_events,
            "warnings": warnings,
        }))?;
    } else {
        let mut goals = Table::new(&["Goal", "Meaning"]);
        domain.goals.iter().for_each(|goal| goals.add(vec![goal.name.clone(), goal.about.clone()]));
        let mut actions = Table::new(&["Action", "Believability"]);
        domain.actions.iter().for_each(|action| {
            actions.add(vec![action.name.clone(), format!("{:.2}", action.believability)])
        });
        let [actors, items, places, defaults] =
            [actors.join(", "), items.join(", "), places.join(", "), defaults.join(", ")];
        output::print_line(format_args!(
            "{}\n\nActors: {actors}\nItems: {items}\nPlaces: {places}\n\n{goals}\n\nDefault goals: {defaults}\n\n{actions}\n\n{} is valid, with at most {} possible events.",
            domain.title, source.name, analysis.ground_events
        ))?;
    }
    warnings.iter().for_each(|warning| output::warn(source.error(warning)));
    let is_unreachable =
        |spec: &GoalSpec| analysis.unreachable_goals.iter().any(|goal| goal.eq_ignore_ascii_case(&spec.goal));
    Ok(Completion::fully_if(!domain.default_goals.iter().any(is_unreachable)))
}
