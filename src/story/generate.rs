//! The steps from a request to a story: draw a situation that suits the aims, plan in it, and tell the plot.

use super::assemble::StoryInputs;
use super::attempt::Attempt;
use super::draft::Draft;
use super::error::Error;
use super::result::Story;
use super::settings::{Length, Method, Pins, Settings};
use super::situation;
use super::solution::Flaw;
use crate::anytime::{Observer, Progress, Stop};
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::model::event::NamedEvent;
use crate::story::planner::dispatch::{Planned, SearchStatistics, plan};
use crate::story::planner::plot::Plot;
use crate::story::planner::steering::{self, Sliders};

/// Each premise is drawn up to this many times, while no draw suits the aims.
const PASSES: usize = 3;
/// The most draws that are searched. The others are only grounded, which shows whether they are worth it.
const MAX_SEARCHES: usize = 22;
/// The searches after so many are brief, since another draw helps more than another rollout.
const FULL_SEARCHES: usize = 2;
/// A story that lacks only some of its length or of its premise's beats is good enough after so many draws.
const DRAWS_FOR_BEATS: usize = 3;
/// The most times that the very same situation is searched.
const SEARCHES_OF_ONE_DRAW: usize = 3;
/// The most draws for each last resort: a forbidden deed by indirect means, and acts without a want.
const LAST_RESORT_DRAWS: usize = 3;
/// The lowered actions are allowed after so many draws if the goals are unmet, and else after the first pass.
const DRAWS_WITHOUT_LOWERED: usize = 4;
/// The rollouts of a brief search.
const BRIEF_ROLLOUTS: u64 = 6;

/// A story that falls short by less than this lacks only some of its length or of its premise's beats.
const ONLY_BEATS: f64 = steering::weight(Aim::AtMost(0, 0));

/// How far a story falls short for the flaws of its mystery. Each counts for more than a raised action, and a mystery
/// that cannot be solved for more than one that is solved too soon.
fn unfairness(story: &Story) -> f64 {
    let weight = |flaw: &Flaw| if *flaw == Flaw::Undecided { 3.0 } else { 1.0 };
    story.mystery.iter().flat_map(|mystery| &mystery.flaws).map(weight).sum::<f64>()
        * 2.0
        * steering::weight(Aim::Happens(0))
}

/// A finished story, and how it was come by.
struct Outcome {
    story: Story,
    statistics: SearchStatistics,
    shortfall: f64,
    attempt: usize,
    reasons: Reasons,
}

struct Generator<'a, 'o> {
    inputs: StoryInputs<'a>,
    /// The settings to plan with. While a draw is being chosen for another method, they are those of `hybrid`.
    settings: Settings,
    sliders: Sliders,
    stop: &'a Stop,
    observe: &'a mut Observer<'o, Story>,
    best: Option<Outcome>,
    /// The events with which `hybrid` chose the draw for another method.
    trial_events: Vec<NamedEvent>,
    /// The most of the budget that has been reported as spent, so that progress never goes back.
    spent: f64,
}

/// If it is stopped before the search begins, the story has only the kept events.
pub fn generate(
    inputs: StoryInputs<'_>,
    stop: &Stop,
    observe: &mut Observer<'_, Story>,
) -> Result<(Story, SearchStatistics), Error> {
    let (asked, original) = (inputs.settings, &*inputs.domain.lifted);
    let first = Attempt::new(&inputs, 0, stop)?;
    let is_hybrid = asked.method == Method::Hybrid;
    // `hybrid` chooses the draw for every method, so that the methods can be compared on one seed.
    let settings = match is_hybrid {
        true => Settings { time: None, ..asked.clone() },
        false => Settings {
            method: Method::Hybrid,
            length: Length::Short,
            bias: None,
            iterations: None,
            time: None,
            ..asked.clone()
        },
    };
    let sliders = Sliders::of(original, &settings, inputs.seed)?;
    let mut generator = Generator {
        inputs,
        settings,
        sliders,
        stop,
        observe,
        best: None,
        trial_events: Vec::new(),
        spent: 0.0,
    };
    let has_choices = situation::attempts(original) > 0 || !original.wants.is_empty();
    if has_choices {
        generator.choose_draw(&first)?;
    }
    // The chosen draw gets the method and the time that were asked for.
    if !has_choices || !is_hybrid || asked.time.is_some() {
        let (attempt, reasons) =
            generator.best.as_ref().map_or((0, Reasons::Required), |it| (it.attempt, it.reasons));
        generator.settings = asked.clone();
        if !is_hybrid {
            let trial = generator.best.take().map_or(Vec::new(), |trial| trial.story.events);
            generator.trial_events = trial.into_iter().map(|event| event.named).collect();
            generator.sliders = Sliders::default();
        }
        generator.search_again(attempt, reasons)?;
    }
    match generator.best {
        Some(Outcome { story, statistics, .. }) => Ok((story, statistics)),
        None => Ok((first.unplanned(&inputs)?, SearchStatistics::default())),
    }
}

impl Generator<'_, '_> {
    fn shortfall(&self) -> f64 {
        self.best.as_ref().map_or(f64::INFINITY, |best| best.shortfall)
    }

    fn meets_goals(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.story.unmet.is_empty())
    }

    /// `None` if the stop falls due.
    fn draft<'d>(&self, draw: &'d Attempt, reasons: Reasons) -> Result<Option<Draft<'d>>, Error> {
        Draft::new(draw, &self.settings, &self.sliders, reasons, self.inputs.prose_seed, self.stop)
    }

    /// Draws situations and plans in those that might meet the aims, until one does.
    fn choose_draw(&mut self, first: &Attempt) -> Result<(), Error> {
        let original = &*self.inputs.domain.lifted;
        let pass = situation::attempts(original).max(DRAWS_WITHOUT_LOWERED);
        let mut tried: Vec<(Pins, bool)> = Vec::new();
        // Of the draws that cannot meet every aim, the least shortfall and its attempt.
        let mut nearest: Option<(f64, usize)> = None;
        let mut searches = 0;
        let brief = Some(self.settings.iterations.unwrap_or(u64::MAX).min(BRIEF_ROLLOUTS));
        for attempt in 0..PASSES * pass {
            // A forbidden event may well be one of the beats.
            let can_spare_beats = attempt >= DRAWS_FOR_BEATS || !self.settings.forbid.is_empty();
            let is_enough = self.shortfall() == 0.0 || can_spare_beats && self.shortfall() < ONLY_BEATS;
            if is_enough || searches == MAX_SEARCHES || self.stop.is_due() {
                break;
            }
            if attempt == pass || attempt == DRAWS_WITHOUT_LOWERED && !self.meets_goals() {
                self.sliders.lowered.clear();
            }
            // The first draw has worked, so a later one fails only if its ties happen not to suit the pins.
            let Ok(later) = (attempt > 0).then(|| Attempt::new(&self.inputs, attempt, self.stop)).transpose()
            else {
                continue;
            };
            let draw = later.as_ref().unwrap_or(first);
            // Where everything is pinned, each attempt draws the same, and only its search differs.
            let key = (draw.situation.clone(), self.sliders.lowered.is_empty());
            let is_exhausted =
                tried.iter().filter(|earlier| **earlier == key).count() >= SEARCHES_OF_ONE_DRAW;
            let is_hopeless =
                |(known, _): (f64, usize)| draw.least_shortfall(&self.sliders) >= known.min(self.shortfall());
            if is_exhausted || nearest.is_some_and(is_hopeless) {
                continue;
            }
            tried.push(key);
            let Some(draft) = self.draft(draw, Reasons::Required)? else { break };
            let least = draft.least_shortfall();
            if least == 0.0 || least < ONLY_BEATS && self.shortfall() >= ONLY_BEATS {
                searches += 1;
                self.search(
                    draft,
                    attempt,
                    if searches > FULL_SEARCHES { brief } else { self.settings.iterations },
                )?;
                continue;
            }
            if nearest.is_none_or(|(known, _)| least < known) {
                nearest = Some((least, attempt));
            }
            // There is then a story to show while other draws are tried.
            if attempt == 0 {
                self.search(draft, attempt, brief)?;
            }
        }
        if let Some((_, attempt)) = nearest.filter(|(least, _)| *least <= self.shortfall()) {
            self.search_again(attempt, Reasons::Required)?;
        }
        for attempt in 0..LAST_RESORT_DRAWS {
            if !self.meets_goals() && !self.settings.forbid.is_empty() {
                self.sliders.allows_indirect_means = true;
                self.search_again(attempt, Reasons::Required)?;
            }
        }
        for attempt in (0..LAST_RESORT_DRAWS).filter(|_| original.reasons_are_optional) {
            if !self.meets_goals() {
                self.search_again(attempt, Reasons::Preferred)?;
            }
        }
        Ok(())
    }

    /// Makes an earlier attempt's draw again, and plans in it.
    fn search_again(&mut self, attempt: usize, reasons: Reasons) -> Result<(), Error> {
        let Ok(draw) = Attempt::new(&self.inputs, attempt, self.stop) else { return Ok(()) };
        let draft = self.draft(&draw, reasons)?;
        draft.map_or(Ok(()), |draft| self.search(draft, attempt, self.settings.iterations))
    }

    /// Plans in one draw, and keeps the story unless an earlier one falls less short.
    fn search(&mut self, mut draft: Draft<'_>, attempt: usize, iterations: Option<u64>) -> Result<(), Error> {
        let (inputs, stop, to_beat) = (self.inputs, self.stop, self.shortfall());
        let settings = Settings { iterations, ..self.settings.clone() };
        let is_shown = settings.method == inputs.settings.method;
        let is_the_budget = is_shown && settings.time == inputs.settings.time;
        let preferences = steering::preferences(&draft.draw.domain, &settings, inputs.seed);
        let seed = inputs.seed.wrapping_add((attempt as u64) << 32);
        let earlier = draft.actions_of(&self.trial_events);
        loop {
            let mut observe = |spent: f64, plot: Option<&Plot>| {
                self.spent = self.spent.max(if is_the_budget { spent } else { 0.0 });
                match plot.filter(|plot| is_shown && draft.shortfall(plot) <= to_beat) {
                    Some(plot) => (self.observe)(Progress::improved(self.spent, &|| {
                        draft.story(&inputs, plot, stop).ok()
                    })),
                    None => (self.observe)(Progress::at(self.spent)),
                }
            };
            let Planned { plot, proved, statistics } =
                plan(&draft.task, &settings, &preferences, &earlier, seed, stop, &mut observe);
            let shortfall = draft.shortfall(&plot);
            if shortfall > to_beat {
                return Ok(());
            }
            let mut story = draft.story(&inputs, &plot, stop)?;
            let shortfall = shortfall + unfairness(&story);
            if shortfall > to_beat {
                return Ok(());
            }
            // A subplot must never be met at the expense of a goal that was asked for. While that may have
            // happened, the search is repeated with half as many subplots.
            let subplots = draft.subplots().len();
            let may_have_cost_a_goal =
                !story.unmet.is_empty() && subplots > 0 && preferences.length.is_none();
            if !may_have_cost_a_goal || stop.is_due() {
                if proved && !may_have_cost_a_goal {
                    story.mark_proved();
                }
                self.best = Some(Outcome { story, statistics, shortfall, attempt, reasons: draft.reasons });
                return Ok(());
            }
            draft.task.goals.truncate(draft.task.goals.len() - subplots.div_ceil(2));
        }
    }
}
