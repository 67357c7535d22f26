//! A patrol at one moment: robots, trails, staleness, and simulated intruders with their tally.

use ratatui::buffer::Buffer;

use super::chart::MapChart;
use crate::patrol::{Fate, Intruder, Intrusions, Objective, Patrol, Point, Route, Spot};
use crate::tui::theme::Theme;

const WALKERS_A_ROUND: u64 = 8;
/// Steps for which an intruder's end stays in view, and a robot's trail.
const AFTERMATH: u64 = 3;
const TRAIL: u64 = 6;

pub struct Scene {
    intrusions: Option<Intrusions>,
    stride: u64,
    /// How many of the first so many intruders were caught.
    caught_before: Vec<u64>,
    pub shows_intruders: bool,
}

impl Scene {
    pub fn of(patrol: &Patrol) -> Self {
        let intrusions = Intrusions::new(patrol, patrol.seed);
        Self { intrusions, stride: patrol.map.stride(), caught_before: vec![0], shows_intruders: true }
    }

    /// Walkers come only at time 0, so the beginning is played again for each new few of them.
    fn round_length(&self, patrol: &Patrol) -> Option<u64> {
        let has_rounds = self.shows_intruders && patrol.settings.intruder == Intruder::Walker;
        has_rounds.then_some(patrol.settings.attack_time + AFTERMATH * self.stride)
    }

    /// The round from 0, and the plan's own time.
    pub fn moment(&self, patrol: &Patrol, clock: f64) -> (Option<u64>, f64) {
        self.round_length(patrol)
            .map_or((None, clock), |length| (Some(clock as u64 / length), clock % length as f64))
    }

    /// The intruders whose attack time is over at `clock`, whether they were caught early or not.
    fn finished(&self, patrol: &Patrol, clock: f64) -> u64 {
        let attack_time = patrol.settings.attack_time;
        match (self.round_length(patrol), self.intrusions.as_ref().filter(|_| self.shows_intruders)) {
            (Some(length), _) => (clock as u64 + length - attack_time) / length * WALKERS_A_ROUND,
            (_, Some(intrusions)) => {
                (clock as u64).saturating_sub(patrol.settled() + attack_time) / intrusions.interval
            }
            _ => 0,
        }
    }

    pub fn count_up_to(&mut self, patrol: &Patrol, clock: f64) {
        let Some(intrusions) = &self.intrusions else { return };
        for number in self.caught_before.len() as u64 - 1..self.finished(patrol, clock) {
            self.caught_before.push(
                self.caught_before[number as usize] + u64::from(intrusions.fate(patrol, number).caught),
            );
        }
    }

    /// Those caught, and all.
    pub fn tally(&self, patrol: &Patrol, clock: f64) -> (u64, u64) {
        let all = self.finished(patrol, clock).min(self.caught_before.len() as u64 - 1);
        (self.caught_before[all as usize], all)
    }

    /// The wait after which a vertex is overdue.
    pub fn overdue(patrol: &Patrol) -> u64 {
        match patrol.settings.objective {
            Objective::Capture => patrol.settings.attack_time + 1,
            Objective::Idleness => patrol.figures.guarded_idleness,
        }
    }

    /// The time since each vertex was last visited, or since the beginning.
    pub fn waits(patrol: &Patrol, time: u64) -> Vec<u64> {
        let mut waits = vec![time; patrol.map.size()];
        for route in &patrol.robots {
            let stays = route.stays_from(time.saturating_sub(route.cycle_start + route.period));
            for (vertex, _, last) in stays.take_while(|stay| stay.1 <= time) {
                waits[vertex] = waits[vertex].min(time.saturating_sub(last));
            }
        }
        waits
    }

    pub fn draw(
        &self,
        patrol: &Patrol,
        clock: f64,
        chart: &MapChart<'_>,
        buffer: &mut Buffer,
        theme: &Theme,
    ) {
        let (round, time) = self.moment(patrol, clock);
        let (waits, overdue) = (Self::waits(patrol, time as u64), Self::overdue(patrol) as f64);
        let staleness = |vertex: usize| Some(waits[vertex] as f64 / overdue);
        chart.ground(staleness, buffer);
        let place = |route: &Route, time: f64| -> Point {
            Spot::on(route.leg_at(time as u64), time.fract()).point(&patrol.map)
        };
        for (robot, route) in patrol.robots.iter().enumerate() {
            let behind = |parts: u64| place(route, (time - (parts * self.stride) as f64 / 8.0).max(0.0));
            (0..TRAIL * 8).for_each(|parts| chart.plot.dot(behind(parts), 'o', theme.robot(robot), buffer));
        }
        chart.marks(staleness, buffer);
        let intruders = self.in_view(patrol, round, time as u64);
        for (point, fate) in intruders {
            let (text, style) = look((time as u64 >= fate.ends).then_some(fate.caught), theme);
            chart.token(point, text, style, buffer);
        }
        for (robot, route) in patrol.robots.iter().enumerate().rev() {
            chart.robot(robot, place(route, time), buffer);
        }
    }

    fn in_view(&self, patrol: &Patrol, round: Option<u64>, time: u64) -> Vec<(Point, Fate)> {
        let Some(intrusions) = self.intrusions.as_ref().filter(|_| self.shows_intruders) else {
            return Vec::new();
        };
        let aftermath = AFTERMATH * self.stride;
        let numbers = round.map_or_else(
            || {
                let since = time.saturating_sub(patrol.settled());
                since.saturating_sub(patrol.settings.attack_time + aftermath) / intrusions.interval
                    ..since / intrusions.interval + 1
            },
            |round| round * WALKERS_A_ROUND..(round + 1) * WALKERS_A_ROUND,
        );
        let fates = numbers.map(|number| intrusions.fate(patrol, number));
        let present = fates.filter(|fate| (fate.arrives..fate.ends + aftermath).contains(&time));
        present.map(|fate| (intrusions.spot(&fate, time).point(&patrol.map), fate)).collect()
    }
}

/// An intruder that is at work (`None`), was caught or has escaped.
pub fn look(caught: Option<bool>, theme: &Theme) -> (&'static str, ratatui::style::Style) {
    match caught {
        None => ("??", theme.gold.reversed().bold()),
        Some(true) => ("><", theme.accent),
        Some(false) => ("$$", theme.alert),
    }
}
