//! Chooses which candidates the solver rates, and keeps the best rated level.
//!
//! A rating costs several reverse searches, so annealing steers by a surrogate: an estimate of the solver's
//! nodes, from which difficulty and merit follow. The candidate with the best estimate waits until the
//! annealer can afford a rating. Each rating then corrects the later estimates.

use super::player::place_player;
use super::rated_candidate::RatedCandidate;
use super::start_search::StartPosition;
use super::unused_floor::wall_up_unused_floor;
use crate::anytime::Stop;
use crate::random::Rng;
use crate::sokoban::difficulty::rating::{self, Rating};
use crate::sokoban::generator::hybrid::merit::{merit, rated_merit};
use crate::sokoban::generator::hybrid::spec::LevelSpec;
use crate::sokoban::generator::hybrid::work::{RATING_COST, solver_position_cost};
use crate::sokoban::generator::model::layout::Layout;
use crate::sokoban::generator::model::metrics::LevelMetrics;
use crate::sokoban::generator::model::room::Room;
use crate::sokoban::generator::model::similarity::DistinctRooms;
use crate::sokoban::generator::model::wide::MAX_WORDS;

/// At this detour the estimate of the solver's nodes lies halfway between its two extremes, on a log scale.
const HALFWAY_DETOUR: f64 = 5.0;
/// The share of an estimate's error that goes into the correction. It is high because the chains move on, so
/// the latest rating says the most about the next candidate.
const LEARNING_RATE: f64 = 0.7;
/// A candidate whose estimated merit is this far below the best level's is still rated, as it may prove
/// better.
const ESTIMATE_MARGIN: f64 = 0.5;
/// The solver may always expand this many nodes, so that the smallest budget can still rate an easy level.
const MIN_NODES: f64 = 500.0;
/// Expanding a node stores about one new position for every so many boxes.
const BOXES_PER_NEW_POSITION: f64 = 3.0;

pub struct CandidateSelector {
    spec: LevelSpec,
    /// The most promising candidate since the last rating.
    pending: Option<(Room<MAX_WORDS>, StartPosition<MAX_WORDS>)>,
    best: Option<RatedCandidate>,
    /// What is added to the logarithm of each estimate of nodes.
    log_correction: f64,
    work: f64,
    /// Whether a candidate was rejected for being similar to a level of the pack.
    rejected_a_repeat: bool,
}

impl CandidateSelector {
    pub fn new(spec: LevelSpec) -> Self {
        Self { spec, pending: None, best: None, log_correction: 0.0, work: 0.0, rejected_a_repeat: false }
    }

    /// The work that the ratings have cost.
    pub fn work(&self) -> f64 {
        self.work
    }

    pub fn has_level(&self) -> bool {
        self.best.is_some()
    }

    /// The best level so far. It may be outside the band.
    pub fn best(&self) -> Option<&RatedCandidate> {
        self.best.as_ref()
    }

    pub fn best_rating(&self) -> Option<Rating> {
        self.best.as_ref().map(|best| best.rating)
    }

    /// Whether there is no level in the band, and repeats of the pack's rooms may be the reason.
    pub fn found_only_repeats(&self) -> bool {
        self.rejected_a_repeat && self.best.as_ref().is_none_or(|best| !self.spec.band.admits(&best.rating))
    }

    /// With no detour the solver expands one node for each push. With a long detour it expands about as many
    /// as the reverse search met. The estimate interpolates between the logarithms of the two.
    fn estimated_nodes(&self, metrics: &LevelMetrics) -> f64 {
        let detour = f64::from(metrics.detour());
        let log_direct = f64::from(metrics.pushes).ln();
        let log_exhaustive = f64::from(metrics.positions).ln().max(log_direct);
        let log_nodes = log_direct + (log_exhaustive - log_direct) * detour / (detour + HALFWAY_DETOUR);
        (log_nodes + self.log_correction).exp()
    }

    pub fn estimated_difficulty(&self, metrics: &LevelMetrics) -> f64 {
        let nodes = self.estimated_nodes(metrics);
        rating::difficulty(
            nodes,
            metrics.proved_pushes,
            metrics.detour(),
            metrics.boxes_off_goal(),
            metrics.solution_features,
        )
    }

    pub fn estimated_merit(&self, metrics: &LevelMetrics) -> f64 {
        merit(&self.spec, metrics, self.estimated_difficulty(metrics), self.estimated_nodes(metrics))
    }

    fn rated_merit(&self, candidate: &RatedCandidate) -> f64 {
        rated_merit(&self.spec, &candidate.metrics, &candidate.rating)
    }

    /// Whether a level is allowed, and may beat both the best level and the pending candidate.
    pub fn is_promising(&self, metrics: &LevelMetrics) -> bool {
        let estimate = self.estimated_merit(metrics);
        self.best.as_ref().is_none_or(|best| estimate > self.rated_merit(best) - ESTIMATE_MARGIN)
            && self
                .pending
                .as_ref()
                .is_none_or(|(_, pending)| estimate > self.estimated_merit(&pending.metrics))
            && self.spec.allows(metrics)
    }

    /// Makes a promising level the pending candidate, unless the pack has a similar room.
    pub fn offer(
        &mut self,
        room: Room<MAX_WORDS>,
        start: StartPosition<MAX_WORDS>,
        pack_rooms: &DistinctRooms,
    ) {
        if pack_rooms.contains_similar(self.spec.width, room.floor, room.goals) {
            self.rejected_a_repeat = true;
        } else {
            self.pending = Some((room, start));
        }
    }

    pub fn pending_seems_in_band(&self) -> bool {
        self.pending
            .as_ref()
            .is_some_and(|(_, start)| self.spec.band.contains(self.estimated_difficulty(&start.metrics)))
    }

    /// Rates the pending candidate, if there is one, for about `max_work` at most. It replaces the best level
    /// if it proves better.
    #[inline]
    pub fn rate_pending(&mut self, max_work: f64, rng: &mut Rng, stop: &Stop) {
        // This is called after most steps and there is seldom a candidate, so look before moving the large
        // value.
        if self.pending.is_some()
            && let Some((room, start)) = self.pending.take()
        {
            self.rate(room, start, max_work, rng, stop);
        }
    }

    fn rate(
        &mut self,
        room: Room<MAX_WORDS>,
        start: StartPosition<MAX_WORDS>,
        max_work: f64,
        rng: &mut Rng,
        stop: &Stop,
    ) {
        let metrics = start.metrics;
        let position_cost = solver_position_cost(metrics.boxes);
        // A level that needs more nodes than this is above its target, however short its solution is.
        let too_hard = (self.spec.target / rating::FALLBACK_NODES_WEIGHT).exp();
        let affordable = max_work / position_cost / (f64::from(metrics.boxes) / BOXES_PER_NEW_POSITION);
        let max_nodes = too_hard.min(affordable).max(MIN_NODES) as u64;
        let Some(player) = place_player(&self.spec, &room, &start, rng) else { return };
        let (LevelSpec { width, height, .. }, Room { floor, goals, .. }) = (self.spec, room);
        let layout = Layout { width, height, floor, goals, boxes: start.boxes, player, pushes: start.pushes };
        let style = self.spec.look.style();
        let Some(candidate) = RatedCandidate::rate(layout, style, metrics, max_nodes, stop) else { return };
        self.work += RATING_COST + candidate.solver_positions as f64 * position_cost;
        // A rating that was cut short is used only if there is no other level.
        if stop.is_due() && self.has_level() {
            return;
        }
        self.log_correction +=
            LEARNING_RATE * (candidate.rating.nodes.max(1) as f64 / self.estimated_nodes(&metrics)).ln();
        let is_better =
            self.best.as_ref().is_none_or(|best| self.rated_merit(&candidate) > self.rated_merit(best));
        let player_is_allowed =
            self.spec.pace.allows_start_on_goal || !candidate.layout.goals.has(candidate.layout.player);
        if is_better && player_is_allowed && self.spec.allows(&candidate.metrics) {
            self.best = Some(candidate);
        }
    }

    /// Walls up the best level's unused floor, unless that makes it similar to a room of the pack.
    pub fn wall_up_unused_floor(&mut self, max_work: f64, pack_rooms: &DistinctRooms, stop: &Stop) {
        let Some(best) = &self.best else { return };
        let max_positions = (max_work / solver_position_cost(best.metrics.boxes)) as usize;
        let walled = wall_up_unused_floor(&self.spec, best.clone(), max_positions, stop);
        if !pack_rooms.contains_similar(self.spec.width, walled.layout.floor, walled.layout.goals) {
            self.best = Some(walled);
        }
    }
}
