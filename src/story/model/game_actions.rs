//! Finds the actions that happen only in games, which it would be useless to offer for steering a story.

use rustc_hash::FxHashSet;

use super::formula::{Change, Effect, Predicate};
use super::lifted::{Action, LiftedDomain};

fn added_facts<'a>(effects: impl Iterator<Item = &'a Effect>) -> FxHashSet<usize> {
    effects
        .filter_map(|it| if let Change::Fact(fact, true) = it.change { Some(fact) } else { None })
        .collect()
}

fn effects_of<'a>(actions: &'a [&Action]) -> impl Iterator<Item = &'a Effect> {
    actions.iter().flat_map(|action| &action.conditional_effects).flat_map(|it| &it.effects)
}

fn needs(action: &Action, is_meant: impl Fn(&Predicate) -> bool) -> bool {
    action.preconditions.iter().any(|it| it.positive && is_meant(&it.predicate))
}

impl LiftedDomain {
    /// The actions that a generated story may have, and then those that need a player, or a fact that only such
    /// actions bring about.
    pub fn story_and_game_actions(&self) -> (Vec<&Action>, Vec<&Action>) {
        let is_player = |name: &String| self.play.player_trait.as_ref() == Some(name);
        let (mut of_games, mut of_stories): (Vec<&Action>, Vec<&Action>) =
            self.actions.iter().partition(|action| {
                action.params.iter().flat_map(|param| &param.of.with_trait).any(is_player)
                    || needs(action, |it| matches!(it, Predicate::Trait(name) if is_player(name)))
            });
        loop {
            let schemas = self.premises.iter().map(|it| &it.backstory).chain(&self.situation.backstories);
            let in_stories = added_facts(schemas.flat_map(|it| &it.effects).chain(effects_of(&of_stories)));
            let only_in_games = &added_facts(effects_of(&of_games)) - &in_stories;
            let is_of_games =
                |it: &Predicate| matches!(it, Predicate::Fact(fact) if only_in_games.contains(fact));
            let count = of_games.len();
            of_games.extend(of_stories.extract_if(.., |action| needs(action, is_of_games)));
            if of_games.len() == count {
                return (of_stories, of_games);
            }
        }
    }
}
