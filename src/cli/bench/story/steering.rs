//! The `steering` part of `bench story`: whether a believability of 1 brings each action into the story.

use anyhow::Result;

use super::timing::timed;
use crate::cli::table::Table;
use crate::story::Domain;
use crate::story::settings::Settings;

/// For each domain, a row for all of its actions together, and then one for each action that a story lacked.
pub fn table(domains: &[Domain], settings: &Settings, seeds: &[u64]) -> Result<Table> {
    let mut table = Table::new(&["Domain", "Action", "Stories", "Hold it", "Share", "Meet every goal"]);
    for domain in domains {
        let mut tallies = Vec::new();
        for action in domain.lifted.story_and_game_actions().0.into_iter().map(|it| it.name.as_str()) {
            tallies.push((action, Tally::of(action, domain, settings, seeds)?));
        }
        let sum = |of: fn(&Tally) -> usize| tallies.iter().map(|(_, tally)| of(tally)).sum();
        let total = Tally {
            stories: sum(|it| it.stories),
            holding: sum(|it| it.holding),
            meeting_goals: sum(|it| it.meeting_goals),
        };
        table.add(total.row(domain, &format!("(all {})", tallies.len())));
        for (action, tally) in tallies.iter().filter(|(_, tally)| tally.holding < tally.stories) {
            table.add(tally.row(domain, action));
        }
    }
    Ok(table)
}

/// Counts of the stories that were made with an action set to 1.
struct Tally {
    stories: usize,
    holding: usize,
    meeting_goals: usize,
}

impl Tally {
    fn of(action: &str, domain: &Domain, settings: &Settings, seeds: &[u64]) -> Result<Self> {
        let settings = Settings { believe: [(action.to_owned(), 1.0)].into(), ..settings.clone() };
        let mut tally = Self { stories: seeds.len(), holding: 0, meeting_goals: 0 };
        for &seed in seeds {
            let story = timed(domain, &settings, seed)?.story;
            tally.holding += usize::from(story.events.iter().any(|event| event.action() == action));
            tally.meeting_goals += usize::from(story.unmet.is_empty());
        }
        Ok(tally)
    }

    fn row(&self, domain: &Domain, action: &str) -> Vec<String> {
        vec![
            domain.name().to_owned(),
            action.to_owned(),
            self.stories.to_string(),
            self.holding.to_string(),
            format!("{:.0}%", 100.0 * self.holding as f64 / self.stories as f64),
            self.meeting_goals.to_string(),
        ]
    }
}
