//! The state of the tree search: the team's moves so far, and the endless routes that they make once they
//! close a cycle.

use crate::patrol::model::route::{Route, Visit};

/// A robot leaves a vertex, or begins a wait on it.
#[derive(Clone, Copy)]
pub struct Departure {
    pub robot: usize,
    pub visit: Visit,
}

/// The team at a time when some robot is about to move. Two snapshots with the same hash bound a cycle.
#[derive(Clone, Copy)]
pub struct TeamSnapshot {
    /// A hash of the vertices that the robots are heading for and how soon they arrive, whichever robot is
    /// which.
    pub hash: u64,
    pub time: u64,
    /// How many departures came before it.
    pub departure_count: usize,
}

#[derive(Default)]
pub struct TeamState {
    /// When and where each robot is next on a vertex.
    pub arrivals: Vec<Visit>,
    /// The robot that moves next.
    pub turn: usize,
    pub departures: Vec<Departure>,
    pub snapshots: Vec<TeamSnapshot>,
    /// The snapshot at which the cycle begins. It is set when the plan is complete.
    pub cycle: Option<TeamSnapshot>,
    /// For guided rollouts, the time of each vertex's latest visit plus the horizon, so that 0 means long
    /// ago. Otherwise empty.
    pub last_visit: Vec<u64>,
}

// Written by hand because a derived `clone_from` would allocate, and the search calls it for every rollout.
impl Clone for TeamState {
    fn clone(&self) -> Self {
        let mut team = Self::default();
        team.clone_from(self);
        team
    }

    fn clone_from(&mut self, other: &Self) {
        self.arrivals.clone_from(&other.arrivals);
        self.departures.clone_from(&other.departures);
        self.snapshots.clone_from(&other.snapshots);
        self.last_visit.clone_from(&other.last_visit);
        (self.turn, self.cycle) = (other.turn, other.cycle);
    }
}

impl TeamState {
    /// The time of the next move.
    pub fn now(&self) -> u64 {
        self.arrivals[self.turn].0
    }

    /// The latest earlier snapshot at which the team stood as it does now. `None` if there is none, or if
    /// only some of the robots that move at this time have done so.
    pub fn earlier_occurrence(&self) -> Option<TeamSnapshot> {
        let (last, earlier) =
            self.snapshots.split_last().filter(|(last, _)| last.departure_count == self.departures.len())?;
        earlier.iter().rfind(|snapshot| snapshot.hash == last.hash).copied()
    }

    /// The endless routes of a complete plan.
    ///
    /// After one period the team stands as before, but the robots may have swapped places. A role is what one
    /// robot does in one period. Each robot goes on to the role that begins where it has arrived, and its
    /// cycle ends when it is back in its own.
    pub fn routes(&self) -> Vec<Route> {
        let Some(cycle) = self.cycle else { return Vec::new() };
        let period = self.now() - cycle.time;
        let mut visits = vec![Vec::new(); self.arrivals.len()];
        self.departures.iter().for_each(|step| visits[step.robot].push(step.visit));
        visits.iter_mut().zip(&self.arrivals).for_each(|(visits, &arrival)| visits.push(arrival));
        let roles: Vec<&[Visit]> = visits
            .iter()
            .map(|visits| &visits[visits.partition_point(|visit| visit.0 < cycle.time)..])
            .collect();
        let mut is_free = vec![true; roles.len()];
        let next_role = |(robot, &(time, vertex)): (usize, &Visit)| {
            let fits = |role: &usize| is_free[*role] && roles[*role][0] == (time - period, vertex);
            let role = [robot].into_iter().chain(0..roles.len()).find(fits).unwrap_or(robot);
            is_free[role] = false;
            role
        };
        let next_roles: Vec<usize> = self.arrivals.iter().enumerate().map(next_role).collect();
        let route = |(robot, own): (usize, &Vec<Visit>)| {
            let mut visits = own.clone();
            let later = std::iter::successors(Some(next_roles[robot]), |&role| Some(next_roles[role]));
            for (role, lap) in later.take_while(|&role| role != robot).zip(1..=roles.len() as u64) {
                visits.extend(roles[role][1..].iter().map(|&(time, vertex)| (time + lap * period, vertex)));
            }
            Route::new(visits, roles[robot][0].0)
        };
        visits.iter().enumerate().map(route).collect()
    }
}
