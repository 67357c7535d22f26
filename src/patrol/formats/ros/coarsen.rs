//! From an image to a graph: a vertex in each cell with room for one, and an edge wherever
//! neighbours see each other. A door that the cells miss gets vertices of its own.

use std::collections::{BTreeMap, VecDeque};

use super::area::{self, Area};
use super::occupancy::Occupancy;
use super::{Coarsening, Site};
use crate::patrol::map::{self, Map, Point, Vertex};

/// The number of vertices that the automatic cell size aims for, and its least size in metres.
const USUAL_VERTICES: f64 = 300.0;
const LEAST_USUAL_CELL: f64 = 0.5;
/// The share of a cell that must be free for it to get a vertex.
const ROOM: f64 = 0.2;
/// Vertices whose ground touches are joined if the graph has no way between them this short.
const LONGEST_DETOUR: usize = 5;
/// The walls are kept for drawing, at about this many points across.
const OUTLINE_POINTS_ACROSS: usize = 200;

pub fn coarsen(mut image: Occupancy, title: String, how: Coarsening) -> Result<Site, String> {
    let (area, others) = area::choose(&image, how)?;
    let mut elsewhere = image.free.clone();
    Area::flood(&image, area.first, &mut elsewhere);
    image.free.iter_mut().zip(elsewhere).for_each(|(free, elsewhere)| *free &= !elsewhere);

    let usual = (area.pixels as f64 / USUAL_VERTICES).sqrt().max(LEAST_USUAL_CELL / image.resolution);
    let cell = (how.cell.map_or(usual, |metres| metres / image.resolution).round() as usize)
        .clamp(1, image.free.len());
    let too_fine = |cause: String| format!("{cause}; choose a larger --cell");
    let cells = place_vertices(&image, &area, cell).map_err(too_fine)?;
    let map =
        Map { metres_per_cost: cell as f64 * image.resolution, ..Map::without_edges(title, Vec::new()) };
    let mut graph = Graph { image: &image, map, pixels: Vec::new() };
    let numbers: BTreeMap<_, _> = cells.into_iter().map(|(place, pixel)| (place, graph.add(pixel))).collect();
    for (&(row, column), &from) in &numbers {
        for &to in [(row, column + 1), (row + 1, column)].iter().filter_map(|place| numbers.get(place)) {
            if image.sees(graph.pixels[from], graph.pixels[to]) {
                graph.join(from, to);
            }
        }
    }
    graph.open_doors();
    let mut map = graph.map;
    map::check_size(map.size()).map_err(too_fine)?;
    map.start = how.start.map_or(0, |point| map.nearest(point));
    map.outline = outline(&image, &area);
    Ok(Site {
        warnings: area::left_out(&image, others, cell.saturating_mul(cell)).into_iter().collect(),
        ..map.into()
    })
}

/// By row and column, each roomy cell's free pixel that is nearest to its centre.
fn place_vertices(
    image: &Occupancy,
    area: &Area,
    cell: usize,
) -> Result<BTreeMap<(usize, usize), usize>, String> {
    let [left, top, right, bottom] = area.bounds;
    map::check_size((area.pixels / (cell * cell)).max(1))?;
    // A corridor narrower than the cells is patrolled too.
    let least = ((cell * cell) as f64 * ROOM).min(cell as f64 * 2.0);
    let mut cells = BTreeMap::new();
    for (row, y) in (top..=bottom).step_by(cell).enumerate() {
        for (column, x) in (left..=right).step_by(cell).enumerate() {
            let rows = y..=bottom.min(y + cell - 1);
            let pixels = rows.flat_map(|y| (x..=right.min(x + cell - 1)).map(move |x| y * image.width + x));
            let free: Vec<usize> = pixels.filter(|&pixel| image.free[pixel]).collect();
            if free.len() as f64 >= least {
                let centre = [0, 1].map(|axis| {
                    free.iter().map(|&pixel| image.place(pixel)[axis]).sum::<usize>() / free.len()
                });
                let off_centre = |pixel: &usize| {
                    let place = image.place(*pixel);
                    place[0].abs_diff(centre[0]).pow(2) + place[1].abs_diff(centre[1]).pow(2)
                };
                cells.extend(free.into_iter().min_by_key(off_centre).map(|pixel| ((row, column), pixel)));
            }
        }
        map::check_size(cells.len().max(1))?;
    }
    if cells.is_empty() {
        cells.insert((0, 0), area.first);
    }
    Ok(cells)
}

struct Graph<'a> {
    image: &'a Occupancy,
    map: Map,
    pixels: Vec<usize>,
}

impl Graph<'_> {
    fn add(&mut self, pixel: usize) -> usize {
        self.map.vertices.push(Vertex::at(self.image.point(pixel)));
        self.map.edges.push(Vec::new());
        self.pixels.push(pixel);
        self.pixels.len() - 1
    }

    fn join(&mut self, a: usize, b: usize) {
        self.map.join(a, b, map::rounded_cost(self.map.metres(a, b), self.map.metres_per_cost));
    }

    fn are_close(&self, from: usize, to: usize) -> bool {
        let mut reached = vec![from];
        for _ in 0..LONGEST_DETOUR {
            reached = reached
                .iter()
                .flat_map(|&vertex| self.map.edges[vertex].iter().map(|edge| edge.to))
                .collect();
            reached.sort_unstable();
            reached.dedup();
            if reached.contains(&to) {
                return true;
            }
        }
        false
    }

    /// Grows every vertex's ground at once. Where two grounds meet, there is a way between the two.
    fn open_doors(&mut self) {
        const NOBODY: u16 = u16::MAX;
        let image = self.image;
        let mut owner = vec![NOBODY; image.free.len()];
        let mut came_from = vec![0_u32; image.free.len()];
        for (vertex, &pixel) in self.pixels.iter().enumerate() {
            (owner[pixel], came_from[pixel]) = (vertex as u16, pixel as u32);
        }
        let mut open: VecDeque<usize> = self.pixels.iter().copied().collect();
        let (mut have_met, mut meetings) = (rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(pixel) = open.pop_front() {
            for next in image.beside(pixel).filter(|&next| image.free[next]) {
                let (own, other) = (owner[pixel], owner[next]);
                if other == NOBODY {
                    (owner[next], came_from[next]) = (own, pixel as u32);
                    open.push_back(next);
                } else if other != own && have_met.insert((own.min(other), own.max(other))) {
                    meetings.push([pixel, next]);
                }
            }
        }
        let way_home = |pixel: usize| {
            std::iter::successors(Some(pixel), |&pixel| {
                Some(came_from[pixel] as usize).filter(|&back| back != pixel)
            })
        };
        for meeting in meetings {
            let [from, to] = meeting.map(|pixel| usize::from(owner[pixel]));
            if !self.are_close(from, to) && self.map.size() <= map::MAX_VERTICES {
                let mut way: Vec<usize> = way_home(meeting[0]).collect();
                way.reverse();
                way.extend(way_home(meeting[1]));
                self.follow(&way, from);
            }
        }
    }

    /// Joins the vertices at the ends of a way of pixels, with a new vertex at each turn that it needs.
    fn follow(&mut self, mut way: &[usize], mut from: usize) {
        while way.len() > 1 {
            let farthest = way.iter().rposition(|&pixel| self.image.sees(way[0], pixel)).unwrap_or(1).max(1);
            way = &way[farthest..];
            // Several ways through one door turn at the same pixels.
            let known = self.pixels.iter().position(|&pixel| pixel == way[0]);
            let next = known.unwrap_or_else(|| self.add(way[0]));
            self.join(from, next);
            from = next;
        }
    }
}

/// One point for each small block in which a wall meets free space, in and just round the area.
fn outline(image: &Occupancy, area: &Area) -> Vec<Point> {
    let border = image.margin + 2;
    let [left, top] = [area.bounds[0], area.bounds[1]].map(|edge| edge.saturating_sub(border));
    let (right, bottom) =
        ((area.bounds[2] + border).min(image.width - 1), (area.bounds[3] + border).min(image.height() - 1));
    let block = ((right - left).max(bottom - top) / OUTLINE_POINTS_ACROSS).max(1);
    let mut blocks = BTreeMap::new();
    for (x, y) in (top..=bottom).flat_map(|y| (left..=right).map(move |x| (x, y))) {
        let pixel = y * image.width + x;
        if !image.floor[pixel] && image.beside(pixel).any(|next| image.floor[next]) {
            blocks.entry((y / block, x / block)).or_insert(pixel);
        }
    }
    blocks.into_values().map(|pixel| image.point(pixel).map(|metres| (metres * 1e3).round() / 1e3)).collect()
}
