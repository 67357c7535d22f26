//! A team's moves so far, as the tree search sees them, and the routes that they close into.

use crate::patrol::Route;
use crate::patrol::route::Visit;

/// A robot leaves a vertex.
#[derive(Clone, Copy)]
pub struct Step {
    pub robot: usize,
    pub visit: Visit,
}

/// A moment between two times at which robots move.
#[derive(Clone, Copy)]
pub struct Mark {
    /// Stands for where the robots are due and how soon, in any order.
    pub key: u64,
    pub time: u64,
    pub steps: usize,
}

#[derive(Default)]
pub struct Team {
    /// Where and when each robot is next on a vertex.
    pub due: Vec<Visit>,
    pub turn: usize,
    pub steps: Vec<Step>,
    pub marks: Vec<Mark>,
    /// The mark that the plan returns to, once it is complete.
    pub cycle: Option<Mark>,
    pub last_seen: Vec<u64>,
}

impl Clone for Team {
    fn clone(&self) -> Self {
        let mut team = Self::default();
        team.clone_from(self);
        team
    }

    fn clone_from(&mut self, other: &Self) {
        self.due.clone_from(&other.due);
        self.steps.clone_from(&other.steps);
        self.marks.clone_from(&other.marks);
        self.last_seen.clone_from(&other.last_seen);
        (self.turn, self.cycle) = (other.turn, other.cycle);
    }
}

impl Team {
    pub fn now(&self) -> u64 {
        self.due[self.turn].0
    }

    /// The latest earlier moment at which the team stood as it does now.
    pub fn echo(&self) -> Option<Mark> {
        let (last, earlier) = self.marks.split_last().filter(|(last, _)| last.steps == self.steps.len())?;
        earlier.iter().rfind(|mark| mark.key == last.key).copied()
    }

    /// Robots may swap roles round the cycle, so each goes on until it has its own again.
    pub fn routes(&self) -> Vec<Route> {
        let Some(cycle) = self.cycle else { return Vec::new() };
        let period = self.now() - cycle.time;
        let mut visits = vec![Vec::new(); self.due.len()];
        self.steps.iter().for_each(|step| visits[step.robot].push(step.visit));
        visits.iter_mut().zip(&self.due).for_each(|(visits, &due)| visits.push(due));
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
        let next_roles: Vec<usize> = self.due.iter().enumerate().map(next_role).collect();
        let route = |(robot, own): (usize, &Vec<Visit>)| {
            let mut visits = own.clone();
            let later = std::iter::successors(Some(next_roles[robot]), |&role| Some(next_roles[role]));
            for (role, lap) in later.take_while(|&role| role != robot).zip(1..=roles.len() as u64) {
                visits.extend(roles[role][1..].iter().map(|&(time, vertex)| (time + lap * period, vertex)));
            }
            Route::closing(visits, roles[robot][0].0)
        };
        visits.iter().enumerate().map(route).collect()
    }
}
