//! The steps from a request to a story: draw a situation that suits the aims, plan in it, and tell the plot.

use super::assemble::StoryInputs;
use super::draft::{Draft, Draw};
use super::error::Error;
use super::result::Story;
use super::settings::{Length, Method, Pins, Settings};
use super::situation;
use crate::anytime::{Observer, Progress, Stop};
use crate::story::grounding::aim::{Aim, Reasons};
use crate::story::planner::dispatch::{Planned, SearchStatistics, plan};
use crate::story::planner::steering::{self, Sliders};

/// Each premise is drawn up to this many times, while no draw suits the aims.
const PASSES: usize = 3;
/// A domain with few premises still gets this many draws, since their roles and ties differ.
const LEAST_DRAWS: usize = 8;
/// The most draws that are searched. The others are only grounded, which shows whether they are worth it.
const MAX_SEARCHES: usize = 7;
/// A story that lacks only some of its premise's beats is good enough after so many draws.
const DRAWS_FOR_BEATS: usize = 3;
/// The lowered actions are left out of so many draws, and allowed in the later ones.
const DRAWS_WITHOUT_LOWERED: usize = 4;
/// The rollouts for a first draw that cannot meet the aims. It gives a story to show while others are tried.
const PREVIEW_ROLLOUTS: u64 = 6;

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
    stop: &'a Stop,
    observe: &'a mut Observer<'o, Story>,
    best: Option<Outcome>,
    /// The most of the budget that has been reported as spent, so that progress never goes back.
    spent: f64,
}

/// If it is stopped before the search begins, the story has only the kept events.
pub fn generate(
    inputs: StoryInputs<'_>,
    stop: &Stop,
    observe: &mut Observer<'_, Story>,
) -> Result<(Story, SearchStatistics), Error> {
    let (settings, original) = (inputs.settings, &*inputs.domain.lifted);
    let first = Draw::new(&inputs, 0, stop)?;
    let mut generator = Generator { inputs, stop, observe, best: None, spent: 0.0 };
    let is_hybrid = settings.method == Method::Hybrid;
    // `hybrid` chooses the draw for every method, so that the methods can be compared on one seed.
    let trial = match is_hybrid {
        true => Settings { time: None, ..settings.clone() },
        false => Settings {
            method: Method::Hybrid,
            length: Length::Short,
            bias: None,
            iterations: None,
            time: None,
            ..settings.clone()
        },
    };
    let has_choices = situation::attempts(original) > 0 || !original.wants.is_empty();
    if has_choices {
        generator.choose_draw(&trial, is_hybrid)?;
    }
    if !has_choices || !is_hybrid || settings.time.is_some() {
        let (attempt, reasons) =
            generator.best.as_ref().map_or((0, Reasons::Required), |it| (it.attempt, it.reasons));
        generator.best.take_if(|_| !is_hybrid);
        let draw = Draw::new(&inputs, attempt, stop)?;
        let sliders = Sliders::of(original, settings, inputs.seed)?;
        if let Some(draft) = Draft::new(&draw, settings, &sliders, reasons, inputs.prose_seed, stop)? {
            generator.search(draft, settings, attempt, true)?;
        }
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

    /// Draws situations and plans in them, until one meets the aims.
    fn choose_draw(&mut self, settings: &Settings, is_shown: bool) -> Result<(), Error> {
        let (inputs, stop) = (self.inputs, self.stop);
        let original = &*inputs.domain.lifted;
        let mut sliders = Sliders::of(original, settings, inputs.seed)?;
        let draws = (PASSES * situation::attempts(original)).max(LEAST_DRAWS);
        let only_beats = steering::weight(Aim::AtMost(0, 0));
        let mut tried: Vec<(Pins, bool)> = Vec::new();
        // The draw that came nearest, of those that cannot meet every aim.
        let mut nearest: Option<(f64, usize)> = None;
        let mut searches = 0;
        for attempt in 0..draws {
            let is_enough =
                self.shortfall() == 0.0 || attempt >= DRAWS_FOR_BEATS && self.shortfall() < only_beats;
            if is_enough || searches == MAX_SEARCHES || stop.is_due() {
                break;
            }
            if attempt == DRAWS_WITHOUT_LOWERED {
                sliders.lowered.clear();
            }
            // The first draw has worked, so a later one fails only if its ties happen not to suit the pins.
            let Ok(draw) = Draw::new(&inputs, attempt, stop) else { continue };
            let key = (draw.situation.clone(), sliders.lowered.is_empty());
            let is_repeated = tried.iter().filter(|earlier| **earlier == key).count() >= DRAWS_FOR_BEATS;
            if is_repeated {
                continue;
            }
            tried.push(key);
            if nearest.is_some_and(|(known, _)| draw.least_shortfall(&sliders) >= known.min(self.shortfall()))
            {
                continue;
            }
            let Some(draft) =
                Draft::new(&draw, settings, &sliders, Reasons::Required, inputs.prose_seed, stop)?
            else {
                break;
            };
            let least = draft.least_shortfall();
            if least == 0.0
                || least < only_beats && least < self.shortfall() && self.shortfall() >= only_beats
            {
                searches += 1;
                self.search(draft, settings, attempt, is_shown)?;
                continue;
            }
            if nearest.is_none_or(|(known, _)| least < known) {
                nearest = Some((least, attempt));
            }
            if attempt == 0 {
                let iterations = Some(settings.iterations.unwrap_or(u64::MAX).min(PREVIEW_ROLLOUTS));
                self.search(draft, &Settings { iterations, ..settings.clone() }, attempt, is_shown)?;
            }
        }
        let mut last_resorts = Vec::new();
        last_resorts.extend(
            nearest.filter(|(least, _)| *least <= self.shortfall()).map(|(_, it)| (it, Reasons::Required)),
        );
        last_resorts.extend(
            (0..DRAWS_FOR_BEATS).filter(|_| original.reasons_are_optional).map(|it| (it, Reasons::Preferred)),
        );
        for (attempt, reasons) in last_resorts {
            let meets_goals = self.best.as_ref().is_some_and(|best| best.story.unmet.is_empty());
            if self.shortfall() == 0.0 || reasons == Reasons::Preferred && meets_goals {
                break;
            }
            let Ok(draw) = Draw::new(&inputs, attempt, stop) else { continue };
            if let Some(draft) = Draft::new(&draw, settings, &sliders, reasons, inputs.prose_seed, stop)? {
                self.search(draft, settings, attempt, is_shown)?;
            }
        }
        Ok(())
    }

    /// Plans in one draw, and keeps the story unless an earlier one falls less short.
    fn search(
        &mut self,
        mut draft: Draft<'_>,
        settings: &Settings,
        attempt: usize,
        is_shown: bool,
    ) -> Result<(), Error> {
        let (inputs, stop, to_beat) = (self.inputs, self.stop, self.shortfall());
        let preferences = steering::preferences(&draft.draw.domain, settings, inputs.seed);
        let seed = inputs.seed.wrapping_add((attempt as u64) << 32);
        loop {
            let Planned { plot, proved, statistics } =
                plan(&draft.task, settings, &preferences, seed, stop, &mut |spent, plot| {
                    self.spent = self.spent.max(if is_shown { spent } else { 0.0 });
                    match plot.filter(|plot| is_shown && draft.shortfall(plot) <= to_beat) {
                        Some(plot) => (self.observe)(Progress::improved(self.spent, &|| {
                            draft.story(&inputs, plot, stop).ok()
                        })),
                        None => (self.observe)(Progress::at(self.spent)),
                    }
                });
            let shortfall = draft.shortfall(&plot);
            if shortfall > to_beat {
                return Ok(());
            }
            let mut story = draft.story(&inputs, &plot, stop)?;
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
