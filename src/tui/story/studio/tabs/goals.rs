//! The Goals tab: how many times the story is to meet each goal.

use super::tab::{Change, Edit, Tab, View};
use crate::story::model::goal::{Goal, GoalSpec};
use crate::tui::story::studio::list::{Row, Value};
use crate::tui::story::words::goal_label;

pub struct Goals;

/// A domain with no default goals leaves them to the premise. Its tab has a first row for that.
fn has_premise_row(view: View<'_>) -> bool {
    view.domain.lifted.default_goals.is_empty()
}

fn count_in(specs: &[GoalSpec], goal: &str) -> usize {
    specs.iter().rfind(|spec| spec.goal.eq_ignore_ascii_case(goal)).map_or(0, |spec| spec.count)
}

fn asked_for<'a>(view: View<'a>) -> &'a [GoalSpec] {
    if view.settings.goals.is_empty() { &view.domain.lifted.default_goals } else { &view.settings.goals }
}

impl Tab for Goals {
    fn name(&self) -> &'static str {
        "Goals"
    }

    fn rows(&self, view: View<'_>) -> Vec<Row> {
        let (domain, is_left) = (&view.domain.lifted, view.settings.goals.is_empty());
        let premise = has_premise_row(view).then(|| Row {
            group: String::new(),
            label: "Leave it to the premise".to_owned(),
            value: Value::Short(if is_left { "yes" } else { "no" }.to_owned()),
            is_marked: false,
            is_set: !is_left,
            help: "Each premise brings its own goals, unless you ask for some below.".to_owned(),
        });
        let row = |Goal { name, .. }: &Goal| {
            let count = count_in(asked_for(view), name);
            let is_met =
                view.shown.filter(|_| !view.hides_plot).map(|shown| &shown.story).is_some_and(|story| {
                    story.subplots.contains(name)
                        || story.goals.iter().any(|it| it.goal == *name && it.met >= it.wanted)
                });
            Row {
                group: String::new(),
                label: goal_label(domain, name),
                value: Value::Short(if count == 0 { "-".to_owned() } else { count.to_string() }),
                is_marked: is_met,
                is_set: count != count_in(&domain.default_goals, name),
                help: "How many times it must happen.\n• met in this story".to_owned(),
            }
        };
        premise.into_iter().chain(domain.goals.iter().map(row)).collect()
    }

    fn change(&self, row: usize, change: Change, view: View<'_>) -> Edit {
        let domain = &view.domain.lifted;
        let Some(goal) = row.checked_sub(usize::from(has_premise_row(view))) else {
            // Taking the goals from the premise starts from those that it gave this story.
            let given = view.shown.iter().flat_map(|shown| &shown.story.goals);
            let given = given.map(|it| GoalSpec { goal: it.goal.clone(), count: it.wanted }).collect();
            return match change {
                Change::Step(_) if view.settings.goals.is_empty() => view.edited(|it| it.goals = given),
                Change::Step(_) | Change::Reset => view.edited(|it| it.goals.clear()),
                _ => Edit::None,
            };
        };
        let goal = &domain.goals[goal].name;
        let count = match change {
            Change::Step(by) => count_in(asked_for(view), goal).saturating_add_signed(by),
            Change::Digit(digit) => digit.into(),
            Change::Reset => count_in(&domain.default_goals, goal),
            _ => return Edit::None,
        };
        let mut specs = asked_for(view).to_vec();
        specs.retain(|spec| !spec.goal.eq_ignore_ascii_case(goal));
        specs.extend(
            (count > 0).then(|| GoalSpec { goal: goal.clone(), count: count.min(GoalSpec::MAX_COUNT) }),
        );
        if specs.is_empty() && !has_premise_row(view) && !matches!(change, Change::Reset) {
            return Edit::Refused("A story needs a goal. Ask for another one first.");
        }
        let equals = |other: &[GoalSpec]| {
            domain.goals.iter().all(|it| count_in(&specs, &it.name) == count_in(other, &it.name))
        };
        if equals(asked_for(view)) {
            return Edit::None;
        }
        let goals = if equals(&domain.default_goals) { Vec::new() } else { specs };
        view.edited(|settings| settings.goals = goals)
    }
}
