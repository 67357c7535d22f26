//! A team's moves so far, as the tree search sees them, and the routes that they close into.

use crate::patrol::model::route::{Route, Visit};

/// A robot leaves a vertex.
#[derive(Clone, Copy)]
pub struct Departure {
    pub robot: usize,
    pub visit: Visit,
}

/// A moment between two times at which robots move.
#[derive(Clone, Copy)]
pub struct Snapshot {
    /// Stands for where the robots are due and how soon, in any order.
    pub hash: u64,
    pub time: u64,
    pub departure_count: usize,
}

#[derive(Default)]
pub struct TeamState {
    /// Where and when each robot is next on a vertex.
    pub arrivals: Vec<Visit>,
    pub turn: usize,
    pub departures: Vec<Departure>,
    pub snapshots: Vec<Snapshot>,
    /// The mark that the plan returns to, once it is complete.
    pub cycle: Option<Snapshot>,
    pub last_visit: Vec<u64>,
}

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
    pub fn now(&self) -> u64 {
        self.arrivals[self.turn].0
    }

    /// The latest earlier moment at which the team stood as it does now.
    pub fn earlier_occurrence(&self) -> Option<Snapshot> {
        let (last, earlier) =
            self.snapshots.split_last().filter(|(last, _)| last.departure_count == self.departures.len())?;
        earlier.iter().rfind(|snapshot| snapshot.hash == last.hash).copied()
    }

    /// Robots may swap roles round the cycle, so each goes on until it has its own again.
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
