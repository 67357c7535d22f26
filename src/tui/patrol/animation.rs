//! The animation of a plan: robots with their trails, each vertex's idleness, and simulated intruders with a
//! tally of those caught.
//!
//! `clock` is the playback's time. It equals the plan's time, except against walkers, where the beginning of
//! the plan is replayed in rounds.

use ratatui::buffer::Buffer;

use super::map_view::MapView;
use crate::patrol::evaluation::simulation::{Attack, IntruderSimulation};
use crate::patrol::model::map::Point;
use crate::patrol::{Intruder, Objective, Patrol, Route};
use crate::tui::theme::Theme;

const WALKERS_PER_ROUND: u64 = 8;
/// For how many steps an intruder stays in view after it is caught or escapes.
const OUTCOME_STEPS: u64 = 3;
/// How many steps long a robot's trail is.
const TRAIL_STEPS: u64 = 6;

pub struct Animation {
    simulation: Option<IntruderSimulation>,
    /// The time of one step: the map's median edge cost.
    step_time: u64,
    /// Entry `n` is how many of the first `n` intruders were caught.
    caught_before: Vec<u64>,
    pub shows_intruders: bool,
}

impl Animation {
    pub fn new(patrol: &Patrol) -> Self {
        let simulation = IntruderSimulation::new(patrol, patrol.seed);
        Self {
            simulation,
            step_time: patrol.map.median_edge_cost(),
            caught_before: vec![0],
            shows_intruders: true,
        }
    }

    /// How long a round lasts, if there are rounds. Walkers arrive only at time 0, so the plan starts over
    /// for each new group of them.
    fn round_length(&self, patrol: &Patrol) -> Option<u64> {
        let has_rounds = self.shows_intruders && patrol.settings.intruder == Intruder::Walker;
        has_rounds.then_some(patrol.settings.attack_time + OUTCOME_STEPS * self.step_time)
    }

    /// The round, counted from 0, and the plan's own time.
    pub fn round_and_time(&self, patrol: &Patrol, clock: f64) -> (Option<u64>, f64) {
        self.round_length(patrol)
            .map_or((None, clock), |length| (Some(clock as u64 / length), clock % length as f64))
    }

    /// How many intruders' attack times are over at `clock`. One that is caught early is not counted sooner,
    /// since that would bias the tally.
    fn finished_attacks(&self, patrol: &Patrol, clock: f64) -> u64 {
        let attack_time = patrol.settings.attack_time;
        match (self.round_length(patrol), self.simulation.as_ref().filter(|_| self.shows_intruders)) {
            (Some(length), _) => (clock as u64 + length - attack_time) / length * WALKERS_PER_ROUND,
            (_, Some(simulation)) => {
                (clock as u64).saturating_sub(patrol.all_in_cycle_at() + attack_time) / simulation.interval
            }
            _ => 0,
        }
    }

    /// Extends the tally to the attacks that are over at `clock`.
    pub fn simulate_up_to(&mut self, patrol: &Patrol, clock: f64) {
        let Some(simulation) = &self.simulation else { return };
        for number in self.caught_before.len() as u64 - 1..self.finished_attacks(patrol, clock) {
            self.caught_before.push(
                self.caught_before[number as usize] + u64::from(simulation.attack(patrol, number).caught),
            );
        }
    }

    /// How many intruders have been caught, and out of how many.
    pub fn tally(&self, patrol: &Patrol, clock: f64) -> (u64, u64) {
        let all = self.finished_attacks(patrol, clock).min(self.caught_before.len() as u64 - 1);
        (self.caught_before[all as usize], all)
    }

    /// The idleness at which a vertex is drawn as overdue.
    pub fn idleness_limit(patrol: &Patrol) -> u64 {
        match patrol.settings.objective {
            Objective::Capture => patrol.settings.attack_time + 1,
            Objective::Idleness => patrol.metrics.guarded_idleness,
        }
    }

    /// The time since each vertex was last visited, or since the beginning.
    fn idleness(patrol: &Patrol, time: u64) -> Vec<u64> {
        let mut idleness = vec![time; patrol.map.vertex_count()];
        for route in &patrol.routes {
            let stays = route.stays_from(time.saturating_sub(route.cycle_start + route.period));
            for (vertex, _, last) in stays.take_while(|stay| stay.1 <= time) {
                idleness[vertex] = idleness[vertex].min(time.saturating_sub(last));
            }
        }
        idleness
    }

    pub fn draw(&self, patrol: &Patrol, clock: f64, view: &MapView<'_>, buffer: &mut Buffer, theme: &Theme) {
        let (round, time) = self.round_and_time(patrol, clock);
        let (idleness, idleness_limit) =
            (Self::idleness(patrol, time as u64), Self::idleness_limit(patrol) as f64);
        let relative_idleness = |vertex: usize| Some(idleness[vertex] as f64 / idleness_limit);
        view.draw_terrain(&relative_idleness, buffer);
        let place = |route: &Route, time: f64| -> Point {
            route.position_at(time as u64).point(&patrol.map, time.fract())
        };
        for (robot, route) in patrol.routes.iter().enumerate() {
            let behind = |parts: u64| place(route, (time - (parts * self.step_time) as f64 / 8.0).max(0.0));
            (0..TRAIL_STEPS * 8)
                .for_each(|parts| view.canvas.dot(behind(parts), 'o', theme.robot(robot), buffer));
        }
        view.draw_labels(&relative_idleness, buffer);
        let intruders = self.visible_intruders(patrol, round, time as u64);
        for (point, attack) in intruders {
            let (text, style) = intruder_marker((time as u64 >= attack.ends).then_some(attack.caught), theme);
            view.marker(point, text, style, buffer);
        }
        for (robot, route) in patrol.routes.iter().enumerate().rev() {
            view.robot(robot, place(route, time), buffer);
        }
    }

    /// The intruders to draw at `time`, each with its position.
    fn visible_intruders(&self, patrol: &Patrol, round: Option<u64>, time: u64) -> Vec<(Point, Attack)> {
        let Some(simulation) = self.simulation.as_ref().filter(|_| self.shows_intruders) else {
            return Vec::new();
        };
        let outcome_time = OUTCOME_STEPS * self.step_time;
        let numbers = round.map_or_else(
            || {
                let since = time.saturating_sub(patrol.all_in_cycle_at());
                since.saturating_sub(patrol.settings.attack_time + outcome_time) / simulation.interval
                    ..since / simulation.interval + 1
            },
            |round| round * WALKERS_PER_ROUND..(round + 1) * WALKERS_PER_ROUND,
        );
        let attacks = numbers.map(|number| simulation.attack(patrol, number));
        let present = attacks.filter(|attack| (attack.arrives..attack.ends + outcome_time).contains(&time));
        present.map(|attack| (simulation.position(&attack, time).point(&patrol.map, 0.0), attack)).collect()
    }
}

/// How to draw an intruder that is still attacking (`None`), was caught or has escaped.
pub fn intruder_marker(caught: Option<bool>, theme: &Theme) -> (&'static str, ratatui::style::Style) {
    match caught {
        None => ("??", theme.gold.reversed().bold()),
        Some(true) => ("><", theme.accent),
        Some(false) => ("$$", theme.alert),
    }
}
