//! How thoroughly a level is searched for. Everything in the annealing of one level that differs between a
//! pack and a large set is a field of `Pace`.

#[derive(Clone, Copy, Debug)]
pub struct Pace {
    /// The fewest chains that annealing starts with.
    pub min_chains: f64,
    /// From this target difficulty up, annealing starts with few boxes and adds the rest one at a time.
    pub staged_boxes_from: f64,
    /// The progress, from 0 to 1, at which the last box may be added.
    pub all_boxes_at: f64,
    /// Whether a box is added ahead of that schedule as soon as the room is hard enough for its boxes.
    pub adds_boxes_early: bool,
    /// The temperature falls linearly from the first to the second, in points of merit.
    pub temperatures: [f64; 2],
    /// A room may have this many positions without penalty. The limit rises geometrically to the second.
    pub free_positions: [f64; 2],
    /// What a room loses, in points of merit, for each factor of e by which it has too many positions.
    pub position_penalty: f64,
    /// A change is searched only if its room loses no more than this beyond what the step can accept. Few changes
    /// gain more than that from their level, and the search is nearly all of the cost.
    pub likely_gain: f64,
    /// The merit of the square root of the detour. It is the largest reward, because players like detour and it
    /// is the surest way to raise difficulty.
    pub detour_reward: f64,
    /// For each push by which a solution is short for its target, so that a longer one wins over merely having
    /// more nodes.
    pub too_short_penalty: f64,
    /// The search of a mutated room gives up at this many times the positions of the room that it came from,
    /// because the penalty on positions would probably reject the change anyway.
    pub max_position_growth: f64,
    /// The share of the usual iterations that the tree search spends on a proposal.
    pub proposal_share: f64,
    /// Whether candidates that seem to be outside the band are rated too, to correct the estimates.
    pub rates_any_candidate: bool,
    /// Whether to find some level with all of its boxes before starting again with few. A run that is
    /// stopped early then has a level to return.
    pub needs_fallback: bool,
    /// Whether a level with little work drops its cache of searched rooms after each round, to save memory.
    pub drops_cache_between_rounds: bool,
    /// Whether the tree search's first proposal is rated, so that its contribution can be reported.
    pub rates_proposal: bool,
    /// Whether the level is built round an idea.
    pub seeks_idea: bool,
    /// Whether a box or the player may start on a goal.
    pub allows_start_on_goal: bool,
}

impl Pace {
    /// For a pack, and for hardening: all of the planned work is spent, and the best level is kept.
    pub const THOROUGH: Self = Self {
        // One chain may settle in a poor room.
        min_chains: 2.0,
        // Easier rooms have so few positions that starting with fewer boxes saves nothing.
        staged_boxes_from: 40.0,
        all_boxes_at: 0.5,
        adds_boxes_early: false,
        temperatures: [2.6, 0.7],
        free_positions: [200.0, 5000.0],
        position_penalty: 2.3,
        likely_gain: 2.0,
        detour_reward: 5.0,
        too_short_penalty: 0.55,
        max_position_growth: 2.5,
        proposal_share: 1.0,
        rates_any_candidate: true,
        needs_fallback: true,
        // Thousands of levels may be waiting for their next round.
        drops_cache_between_rounds: true,
        rates_proposal: true,
        seeks_idea: true,
        allows_start_on_goal: true,
    };

    /// For a large set: the first level that is good enough is taken, so it pays to reach all boxes early
    /// and to keep rooms cheap to search. The figures were tuned for the time that a medium level takes.
    pub const QUICK: Self = Self {
        min_chains: 1.0,
        staged_boxes_from: 0.0,
        all_boxes_at: 0.35,
        adds_boxes_early: true,
        temperatures: [0.35, 0.5],
        free_positions: [110.0, 3300.0],
        position_penalty: 6.0,
        likely_gain: 0.3,
        detour_reward: 11.0,
        too_short_penalty: 0.12,
        max_position_growth: 4.0,
        proposal_share: 0.2,
        rates_any_candidate: false,
        needs_fallback: false,
        drops_cache_between_rounds: false,
        rates_proposal: false,
        seeks_idea: false,
        // Large sets are often written in Boxoban's format, which has no symbol for anything on a goal.
        allows_start_on_goal: false,
    };
}
