//! Planning. Every technique offers its plans to one judge, which evaluates them exactly.

mod anneal;
mod beam;
pub mod branch_and_bound;
mod formation;
mod hunt;
mod hybrid;
mod judge;
mod partition;
mod team;
mod thesis;
mod tour;

pub use self::judge::Judge;
use super::record::{Figures, Seconds, Stage};
use super::{Map, Method, Mission, Patrol, Route, VERSION};
use crate::anytime::{Budget, Meter, Stop};
use crate::input::phrases::noun;

/// Plans a patrol. `observe` hears the share of the budget that is gone, and each better plan.
pub fn plan(
    map: &Map,
    mission: &Mission,
    seed: u64,
    stop: &Stop,
    observe: &mut dyn FnMut(f64, Option<&Patrol>),
) -> Result<Patrol, String> {
    let judge = Judge::new(map, mission)?;
    let mut contest = Contest { judge: &judge, seed, best: None, stages: Vec::new(), spent: 0.0, observe };
    let asked = Budget::of(mission.time.map(|limit| limit.0), mission.iterations);
    if mission.method == Method::Hybrid {
        let budget = asked.unwrap_or(Budget::Iterations(hybrid::USUAL_ITERATIONS));
        hybrid::run(&mut contest, &Meter::start(budget, stop));
    } else {
        thesis::run(&mut contest, asked, stop);
    }
    if contest.best.is_none() {
        contest.offer(
            "standing still",
            vec![Route::closing(vec![(0, map.start), (1, map.start)], 0); mission.robots],
        );
    }
    let stage = |(name, figures): &(&str, Figures)| Stage {
        name: (*name).to_owned(),
        capture_probability: figures.capture_probability,
        worst_idleness: figures.worst_idleness,
    };
    let stages = contest.stages.iter().map(stage).collect();
    contest.best.map(|best| Patrol { stages, ..best }).ok_or_else(|| "no plan could be evaluated".to_owned())
}

/// Keeps the best plan, and the best figures of each technique.
struct Contest<'a> {
    judge: &'a Judge<'a>,
    seed: u64,
    best: Option<Patrol>,
    stages: Vec<(&'static str, Figures)>,
    spent: f64,
    observe: &'a mut dyn FnMut(f64, Option<&Patrol>),
}

impl Contest<'_> {
    /// True if the plan is the best so far.
    fn offer(&mut self, technique: &'static str, robots: Vec<Route>) -> bool {
        let judge = self.judge;
        let is_legal = robots.iter().all(|route| route.check(judge.map).is_ok());
        debug_assert!(is_legal && robots.len() == judge.mission.robots, "{technique}: {robots:?}");
        let Some(figures) = is_legal.then(|| judge.figures(&robots)).flatten() else { return false };
        match self.stages.iter_mut().find(|stage| stage.0 == technique) {
            Some(stage) if judge.prefers(&figures, &stage.1) => stage.1 = figures.clone(),
            Some(_) => {}
            None => self.stages.push((technique, figures.clone())),
        }
        // The tree search often dawdles before its cycle, so it must win outright.
        let may_tie = technique != thesis::NAME;
        let is_better = |best: &Patrol| {
            judge.prefers(&figures, &best.figures)
                || may_tie
                    && !judge.prefers(&best.figures, &figures)
                    && judge.drives_better(&robots, &best.robots)
        };
        if !self.best.as_ref().is_none_or(is_better) {
            return false;
        }
        let count = judge.mission.robots;
        self.best = Some(Patrol {
            version: VERSION,
            title: format!("{}, {count} {}", judge.map.title, noun("robot", count)),
            seed: self.seed,
            unreachable: judge.unreachable(),
            proved: judge.is_unbeatable(&figures),
            seconds: Seconds::of(&robots, &figures, judge.map, judge.mission.speed),
            figures,
            found_by: technique.to_owned(),
            stages: Vec::new(),
            settings: judge.mission.clone(),
            robots,
            map: judge.map.clone(),
        });
        (self.observe)(self.spent, self.best.as_ref());
        true
    }

    fn advance(&mut self, spent: f64) {
        self.spent = spent;
        (self.observe)(spent, None);
    }

    fn is_settled(&self) -> bool {
        self.best.as_ref().is_some_and(|best| best.proved)
    }
}
