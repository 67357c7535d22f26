//! Generating packs, by the thesis's method or by ours.

mod hybrid;
mod model;
mod request;
mod thesis;
mod titles;

pub use self::hybrid::harden;
pub(super) use self::thesis::thesis_features;
use super::{Band, Level, Origin, Pack};
use crate::anytime::Stop;
use crate::sokoban::generator::model::similarity::Shapes;
pub use crate::sokoban::generator::request::{
    Boxes, MAX_COUNT, Method, Request, RequestError, Shard, Size, Tuning,
};

/// News from a running generator.
pub struct Progress<'a> {
    /// The share of the budget that is gone, from 0 to 1.
    pub spent: f64,
    /// The hardest level so far, or for `mcts` the highest scoring.
    pub best: Option<&'a Level>,
    /// The difficulty that each place in the pack has reached. Empty for `mcts`.
    pub ladder: &'a [f64],
}

pub struct Generated {
    /// The easiest first. Each meets the request, or `shortfall` says that only an estimate has it so.
    pub pack: Pack,
    /// Why the request was not met in full, and what to loosen.
    pub shortfall: Option<String>,
    /// For `hybrid`, the difficulty of each level as the tree search proposed it.
    pub proposed: Vec<f64>,
}

/// What a method found, and what it had to turn away.
#[derive(Default)]
struct Harvest {
    levels: Vec<Level>,
    proposed: Vec<f64>,
    hardest_too_easy: Option<f64>,
    easiest_too_hard: Option<f64>,
    /// Levels that only an estimate puts in the band, up to one for each place, and how many of them were used.
    uncertain: Vec<Level>,
    estimated: usize,
    repeats: usize,
}

impl Harvest {
    /// Whether a level's difficulty is known to be in the band. A miss is noted for the advice.
    fn admits(&mut self, request: &Request, level: &Level) -> bool {
        let Some(rating) = level.rating else { return false };
        let (difficulty, band) = (rating.difficulty, request.difficulty);
        if difficulty < band.low {
            self.hardest_too_easy =
                Some(self.hardest_too_easy.map_or(difficulty, |held| held.max(difficulty)));
        } else if difficulty > band.high {
            self.easiest_too_hard =
                Some(self.easiest_too_hard.map_or(difficulty, |held| held.min(difficulty)));
        }
        if band.contains(difficulty)
            && !band.admits(&rating)
            && self.uncertain.len() < request.count.min(MAX_COUNT)
        {
            self.uncertain.push(level.clone());
        }
        band.admits(&rating)
    }

    /// Fills empty places with levels that the solver could not finish. Such a level may be harder than its
    /// estimate by any amount, so this is only for a band with no ceiling.
    fn fill_by_estimate(&mut self, request: &Request) {
        let missing = request.count - self.levels.len();
        if missing == 0 || request.difficulty.has_ceiling() {
            return;
        }
        let mut shapes = Shapes::default();
        self.levels.iter().for_each(|level| {
            shapes.insert(&level.board);
        });
        let spare: Vec<Level> = self
            .uncertain
            .iter()
            .filter(|level| shapes.insert(&level.board))
            .take(missing)
            .cloned()
            .collect();
        self.estimated = spare.len();
        if !spare.is_empty() {
            self.levels.extend(spare);
            self.levels.sort_by(Level::by_difficulty);
        }
    }

    /// Whether another try could well succeed.
    fn came_close(&self, request: &Request) -> bool {
        const NEAR: f64 = 6.0;
        let Band { low, high } = request.difficulty;
        !self.levels.is_empty()
            || self.hardest_too_easy.is_some_and(|hardest| hardest > low - NEAR)
            || self.easiest_too_hard.is_some_and(|easiest| easiest < high + NEAR)
    }

    fn advice(&self, request: &Request, missing: usize) -> String {
        let given = |option: bool, words: &'static str| option.then_some(words);
        let (size, boxes) = (request.size.is_some(), request.boxes.is_some());
        let more_work = Some("a larger budget (--time or --iterations)");
        let Band { low, high } = request.difficulty;
        let (cause, remedies) = match (self.hardest_too_easy, self.easiest_too_hard) {
            _ if self.repeats > 0 && self.repeats >= missing => (
                "the rooms that fit are too few, and began to repeat".to_owned(),
                vec![Some("a lower --count"), given(size, "a larger --size"), Some("a wider --difficulty")],
            ),
            _ if self.uncertain.len() >= missing.max(1) => (
                "the solver could not finish rating the levels that seemed to be in the band".to_owned(),
                vec![
                    Some("--difficulty any, which accepts an estimate"),
                    given(boxes, "fewer --boxes"),
                    given(size, "a smaller --size"),
                    given(request.method == Method::Mcts, "--method hybrid"),
                    more_work,
                ],
            ),
            (Some(hardest), _) => (
                format!("the search reached only about difficulty {hardest}, short of {low}"),
                vec![
                    Some("a lower --difficulty"),
                    given(size, "a larger --size"),
                    given(boxes, "other --boxes"),
                    given(request.method == Method::Mcts, "--method hybrid"),
                    more_work,
                ],
            ),
            (None, Some(easiest)) => (
                format!("the search got down only to about difficulty {easiest}, above {high}"),
                vec![
                    Some("a higher --difficulty"),
                    given(size, "a smaller --size"),
                    given(boxes, "fewer --boxes"),
                    more_work,
                ],
            ),
            (None, None) => (
                "no more were found that could be rated and in which every box has to move".to_owned(),
                vec![
                    given(boxes, "fewer --boxes"),
                    given(size, "another --size"),
                    Some("a lower --count"),
                    more_work,
                ],
            ),
        };
        format!("{cause}. Try {}", remedies.into_iter().flatten().collect::<Vec<_>>().join(", or "))
    }
}

/// The pack that a request makes, without its levels.
pub fn empty_pack(request: &Request) -> Pack {
    let origin = Origin {
        method: request.method.to_string(),
        command: request.command(),
        settings: serde_json::to_value(&request.tuning).unwrap_or_default(),
    };
    Pack {
        title: titles::names(request.seed)(0),
        author: "Treewright".to_owned(),
        notes: format!("Made by: {}", origin.command),
        seed: Some(request.seed),
        origin: Some(origin),
        ..Pack::default()
    }
}

/// Grows a pack on rayon's current pool. A stop request ends it early with the best so far.
pub fn generate(
    request: &Request,
    stop: &Stop,
    observe: impl FnMut(Progress<'_>),
) -> Result<Generated, RequestError> {
    if request.places().len() > MAX_COUNT {
        return Err(RequestError::Count);
    }
    let mut levels = Vec::new();
    let mut generated = stream(request, stop, observe, |_, level| {
        levels.push(level);
        true
    })?;
    if request.streams() {
        levels.sort_by(Level::by_difficulty);
    }
    generated.pack.entries = levels.into_iter().map(Ok).collect();
    Ok(generated)
}

/// The same, but each level goes to `deliver` with its place, until that returns false. The pack stays empty.
pub fn stream(
    request: &Request,
    stop: &Stop,
    mut observe: impl FnMut(Progress<'_>),
    mut deliver: impl FnMut(usize, Level) -> bool,
) -> Result<Generated, RequestError> {
    request.check()?;
    let area = match request.size.or((request.method == Method::Mcts).then_some(thesis::DEFAULT_SIZE)) {
        Some(size) => size.area(),
        None => hybrid::largest_free_area(request),
    };
    let grow = match area.div_ceil(64) {
        1 => grow::<1>,
        2 => grow::<2>,
        3..=4 => grow::<4>,
        _ => grow::<8>,
    };
    let (name, asked, mut made) = (titles::names(request.seed), request.places().len(), 0);
    let harvest = grow(request, stop, &mut observe, &mut |place, level| {
        made += 1;
        deliver(place, Level { title: name(place + 1), ..level })
    })?;
    let shortfall = (made < asked || harvest.estimated > 0 || stop.is_requested()).then(|| {
        let why = if stop.is_requested() {
            "the search was stopped early, so these are the best so far".to_owned()
        } else {
            harvest.advice(request, asked - made + harvest.estimated)
        };
        let estimated = Some(harvest.estimated).filter(|&count| count > 0);
        let estimated =
            estimated.map(|count| format!(", {count} of them in the band only by an estimate (~)"));
        format!("made {made} of {asked} levels{}: {why}", estimated.unwrap_or_default())
    });
    Ok(Generated { pack: empty_pack(request), shortfall, proposed: harvest.proposed })
}

fn grow<const N: usize>(
    request: &Request,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>),
    deliver: &mut dyn FnMut(usize, Level) -> bool,
) -> Result<Harvest, RequestError> {
    let mut harvest = match request.method {
        _ if request.streams() => return Ok(hybrid::large_set::grow::<N>(request, stop, observe, deliver)),
        Method::Hybrid => hybrid::grow::<N>(request, stop, observe),
        Method::Mcts => thesis::grow::<N>(request, stop, observe)?,
    };
    harvest.fill_by_estimate(request);
    // The levels of a pack depend on each other, so a shard has to make them all.
    let mut own = std::mem::take(&mut harvest.levels)
        .into_iter()
        .enumerate()
        .filter(|(place, _)| request.places().contains(place));
    own.all(|(place, level)| deliver(place, level));
    Ok(harvest)
}
