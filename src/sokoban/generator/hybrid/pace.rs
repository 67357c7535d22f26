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
    /// What a room loses, in points of merit, for each factor of e by which it has too many positions.
    pub position_penalty: f64,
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
        staged_boxes_from: 50.0,
        all_boxes_at: 0.55,
        position_penalty: 2.3,
        needs_fallback: true,
        // Thousands of levels may be waiting for their next round.
        drops_cache_between_rounds: true,
        rates_proposal: true,
        seeks_idea: true,
        allows_start_on_goal: true,
    };

    /// For a large set: the first level that is good enough is taken, so it pays to reach all boxes early
    /// and to keep rooms cheap to search.
    pub const QUICK: Self = Self {
        min_chains: 1.0,
        staged_boxes_from: 0.0,
        all_boxes_at: 0.25,
        position_penalty: 5.0,
        needs_fallback: false,
        drops_cache_between_rounds: false,
        rates_proposal: false,
        seeks_idea: false,
        // Large sets are often written in Boxoban's format, which has no symbol for anything on a goal.
        allows_start_on_goal: false,
    };
}
