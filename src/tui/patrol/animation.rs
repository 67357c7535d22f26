//! A patrol at one moment: robots, trails, staleness, and simulated intruders with their tally.

use ratatui::buffer::Buffer;

use super::map_view::MapView;
use crate::patrol::evaluation::simulation::{Attack, IntruderSimulation};
use crate::patrol::model::map::Point;
use crate::patrol::{Intruder, Objective, Patrol, Route};
use crate::tui::theme::Theme;

const WALKERS_PER_ROUND: u64 = 8;
/// Steps for which an intruder's end stays in view, and a robot's trail.
const OUTCOME_STEPS: u64 = 3;
const TRAIL_STEPS: u64 = 6;

pub struct Animation {
    simulation: Option<IntruderSimulation>,
    step_time: u64,
    /// How many of the first so many intruders were caught.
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

    /// Walkers come only at time 0, so the beginning is played again for each new few of them.
    fn round_length(&self, patrol: &Patrol) -> Option<u64> {
        let has_rounds = self.shows_intruders && patrol.settings.intruder == Intruder::Walker;
        has_rounds.then_some(patrol.settings.attack_time + OUTCOME_STEPS * self.step_time)
    }

    /// The round from 0, and the plan's own time.
    pub fn round_and_time(&self, patrol: &Patrol, clock: f64) -> (Option<u64>, f64) {
        self.round_length(patrol)
            .map_or((None, clock), |length| (Some(clock as u64 / length), clock % length as f64))
    }

    /// The intruders whose attack time is over at `clock`, whether they were caught early or not.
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

    pub fn simulate_up_to(&mut self, patrol: &Patrol, clock: f64) {
        let Some(simulation) = &self.simulation else { return };
        for number in self.caught_before.len() as u64 - 1..self.finished_attacks(patrol, clock) {
            self.caught_before.push(
                self.caught_before[number as usize] + u64::from(simulation.attack(patrol, number).caught),
            );
        }
    }

    /// Those caught, and all.
    pub fn tally(&self, patrol: &Patrol, clock: f64) -> (u64, u64) {
        let all = self.finished_attacks(patrol, clock).min(self.caught_before.len() as u64 - 1);
        (self.caught_before[all as usize], all)
    }

    /// The wait after which a vertex is overdue.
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
                .for_each(|parts| view.plot.dot(behind(parts), 'o', theme.robot(robot), buffer));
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

/// An intruder that is at work (`None`), was caught or has escaped.
pub fn intruder_marker(caught: Option<bool>, theme: &Theme) -> (&'static str, ratatui::style::Style) {
    match caught {
        None => ("??", theme.gold.reversed().bold()),
        Some(true) => ("><", theme.accent),
        Some(false) => ("$$", theme.alert),
    }
}
