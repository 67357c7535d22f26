//! The `.graph` files of the patrolling_sim simulator. They are words separated by white space: a header, and
//! then each vertex with its position in pixels and, for each neighbour, a number, a compass point and a
//! cost.

use std::str::{FromStr, SplitWhitespace};

use crate::input::{InputError, Source, truncate};
use crate::patrol::model::map::{self, MAX_COST, MAX_EDGES, Map, Vertex};

/// Whether the text begins like a `.graph` file: eleven numbers and then the first edge's compass point.
pub fn looks_like(text: &str) -> bool {
    let mut words = text.split_whitespace();
    words.by_ref().take(11).all(|word| word.parse::<f64>().is_ok())
        && words.next().is_some_and(is_compass_point)
}

fn is_compass_point(word: &str) -> bool {
    word.len() <= 3 && word.chars().all(|letter| "NESW".contains(letter.to_ascii_uppercase()))
}

/// The words of a file, with the last one that was taken, on whose line errors are reported.
struct Tokens<'a> {
    source: &'a Source,
    rest: SplitWhitespace<'a>,
    last: &'a str,
}

impl Tokens<'_> {
    fn error(&self, cause: impl std::fmt::Display) -> InputError {
        self.source.error_in(self.last, cause)
    }

    /// Parses the next word. `what` describes it for an error.
    fn take<T: FromStr>(&mut self, what: &str, is_valid: &dyn Fn(&T) -> bool) -> Result<T, InputError> {
        self.last = self
            .rest
            .next()
            .ok_or_else(|| self.error(format!("the file ends where {what} should follow")))?;
        let value = self.last.parse().ok().filter(is_valid);
        value.ok_or_else(|| self.error(format!("expected {what}, not `{}`", truncate(self.last, 30))))
    }

    fn number(&mut self, what: &str) -> Result<f64, InputError> {
        self.take(what, &|value: &f64| value.is_finite())
    }
}

pub fn read(source: &Source) -> Result<Map, InputError> {
    let mut words = Tokens { source, rest: source.text.split_whitespace(), last: &source.text };
    let count: usize = words.take("the number of vertices", &|_| true)?;
    map::check_vertex_count(count).map_err(|cause| words.error(cause))?;
    words.number("the image's width")?;
    words.number("the image's height")?;
    let scale = words.take("the metres in a pixel, above 0", &|scale: &f64| *scale > 0.0 && *scale <= 1e6)?;
    let offset = [words.number("the x offset")?, words.number("the y offset")?];

    let mut map = Map::without_edges(source.stem(), vec![Vertex::at([0.0; 2]); count]);
    map.metres_per_cost = scale;
    let mut is_listed = vec![false; count];
    let mut edges = 0;
    let (an_id, a_cost) =
        (format!("a vertex from 0 to {}", count - 1), format!("a whole cost from 1 to {MAX_COST}"));
    for _ in 0..count {
        let id = words.take(&an_id, &|&id: &usize| id < count)?;
        if std::mem::replace(&mut is_listed[id], true) {
            return Err(words.error(format!("vertex {id} is listed twice")));
        }
        let pixels = [words.number("an x coordinate")?, words.number("a y coordinate")?];
        map.vertices[id].position =
            [0, 1].map(|axis| ((pixels[axis] * scale + offset[axis]) * 1e6).round() / 1e6);
        map.vertices[id].check().map_err(|cause| words.error(cause))?;
        let degree: usize = words.take("the number of neighbours", &|_| true)?;
        edges = degree.saturating_add(edges);
        if edges > MAX_EDGES {
            return Err(words.error(format!("a map has up to {MAX_EDGES} edges")));
        }
        for _ in 0..degree {
            let to: usize = words.take(&an_id, &|_| true)?;
            if to >= count {
                return Err(
                    words.error(format!("vertex {id} has an unknown neighbour: {}", map.no_such_vertex(&to)))
                );
            }
            words.take("a compass point such as NE", &|word: &String| is_compass_point(word))?;
            let cost = words
                .take(&a_cost, &|cost: &f64| cost.fract() == 0.0 && (1.0..=MAX_COST.into()).contains(cost))?;
            map.add_arc(id, to, cost as u32);
        }
    }
    match words.rest.next() {
        Some(extra) => {
            Err(source.error_in(extra, format!("the header counts {count} vertices, but more follows")))
        }
        None => Ok(map),
    }
}
