//! Generating packs, by the thesis's method or by ours.

mod hybrid;
mod layout;
mod likeness;
mod request;
mod thesis;
mod titles;

pub use self::request::{Boxes, MAX_COUNT, Method, Request, RequestError, Size, Tuning};
use super::{Band, Level, Origin, Pack};
use crate::search::Stop;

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
    /// Only levels that meet the request, the easiest first.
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
        band.admits(&rating)
    }

    /// Whether another try could well succeed.
    fn came_close(&self, request: &Request) -> bool {
        const NEAR: f64 = 6.0;
        let Band { low, high } = request.difficulty;
        !self.levels.is_empty()
            || self.hardest_too_easy.is_some_and(|hardest| hardest > low - NEAR)
            || self.easiest_too_hard.is_some_and(|easiest| easiest < high + NEAR)
    }

    fn advice(&self, request: &Request) -> String {
        let given = |option: bool, words: &'static str| option.then_some(words);
        let (size, boxes) = (request.size.is_some(), request.boxes.is_some());
        let more_work = Some("a larger budget (--time or --iterations)");
        let Band { low, high } = request.difficulty;
        let (cause, remedies) = match (self.hardest_too_easy, self.easiest_too_hard) {
            _ if self.repeats > 0 && self.repeats >= request.count - self.levels.len() => (
                "the rooms that fit are too few, and began to repeat".to_owned(),
                vec![Some("a lower --count"), given(size, "a larger --size"), Some("a wider --difficulty")],
            ),
            (Some(hardest), _) => (
                format!("the search reached only difficulty {hardest}, short of {low}"),
                vec![
                    Some("a lower --difficulty"),
                    given(size, "a larger --size"),
                    given(boxes, "other --boxes"),
                    given(request.method == Method::Mcts, "--method hybrid"),
                    more_work,
                ],
            ),
            (None, Some(easiest)) => (
                format!("the search got down only to difficulty {easiest}, above {high}"),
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

/// Grows a pack on rayon's current pool. A stop request ends it early with the best so far.
pub fn generate(
    request: &Request,
    stop: &Stop,
    mut observe: impl FnMut(Progress<'_>),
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
    let harvest = grow(request, stop, &mut observe)?;

    let made = harvest.levels.len();
    let shortfall = (made < request.count || stop.is_requested()).then(|| {
        let why = if stop.is_requested() {
            "the search was stopped early, so these are the best so far".to_owned()
        } else {
            harvest.advice(request)
        };
        format!("made {made} of {} levels: {why}", request.count)
    });
    let mut names = titles::names(request.seed);
    let origin = Origin {
        method: request.method.to_string(),
        command: request.command(),
        settings: serde_json::to_value(&request.tuning).unwrap_or_default(),
    };
    let pack = Pack {
        title: names.next().unwrap_or_default(),
        author: "Treewright".to_owned(),
        notes: format!("Made by: {}", origin.command),
        seed: Some(request.seed),
        origin: Some(origin),
        entries: harvest
            .levels
            .into_iter()
            .zip(names)
            .map(|(level, title)| Ok(Level { title, ..level }))
            .collect(),
        warnings: Vec::new(),
    };
    Ok(Generated { pack, shortfall, proposed: harvest.proposed })
}

fn grow<const N: usize>(
    request: &Request,
    stop: &Stop,
    observe: &mut dyn FnMut(Progress<'_>),
) -> Result<Harvest, RequestError> {
    match request.method {
        Method::Hybrid => Ok(hybrid::grow::<N>(request, stop, observe)),
        Method::Mcts => thesis::grow::<N>(request, stop, observe),
    }
}
