//! Turns an occupancy grid into a graph. The image is divided into square cells; each cell with enough free
//! space gets a vertex, and adjacent vertices get an edge if a robot can drive straight between them. A
//! doorway that those edges miss gets vertices of its own.

use std::collections::VecDeque;

use super::area::{self, FreeArea};
use super::occupancy::OccupancyGrid;
use super::options::Coarsening;
use crate::patrol::formats::error::CoarseningError;
use crate::patrol::formats::loaded_map::LoadedMap;
use crate::patrol::model::map::{self, Map, MapError, Point, Vertex};

/// The number of vertices that the automatic cell size aims for.
const TARGET_VERTICES: f64 = 300.0;
/// The smallest cell that is chosen automatically, in metres.
const MIN_AUTOMATIC_CELL: f64 = 0.5;
/// The share of a cell that must be free for it to get a vertex.
const MIN_FREE_SHARE: f64 = 0.2;
/// A passage between two vertices is added only if the graph has no path of up to this many edges between
/// them.
const MAX_DETOUR_EDGES: usize = 5;
/// The walls are kept for drawing, at a resolution of about this many points across the map.
const OUTLINE_POINTS_ACROSS: usize = 200;

/// The row and column of a cell.
type GridCell = (usize, usize);

pub fn coarsen(
    mut grid: OccupancyGrid,
    title: String,
    options: Coarsening,
) -> Result<LoadedMap, CoarseningError> {
    let (area, others) = area::choose(&grid, options)?;
    // From here on, only the chosen area is free.
    let mut elsewhere = grid.free.clone();
    FreeArea::flood_fill(&grid, area.first, &mut elsewhere);
    grid.free.iter_mut().zip(elsewhere).for_each(|(free, elsewhere)| *free &= !elsewhere);

    let automatic = (area.pixels as f64 / TARGET_VERTICES).sqrt().max(MIN_AUTOMATIC_CELL / grid.resolution);
    let cell_size = (options.cell.map_or(automatic, |metres| metres / grid.resolution).round() as usize)
        .clamp(1, grid.free.len());
    let cells = place_vertices(&grid, &area, cell_size)?;
    let map =
        Map { metres_per_cost: cell_size as f64 * grid.resolution, ..Map::without_edges(title, Vec::new()) };
    let mut graph = GraphBuilder { grid: &grid, map, pixels: Vec::new() };
    for &(_, pixel) in &cells {
        graph.add_vertex(pixel);
    }
    let vertex_in = |wanted: GridCell| cells.binary_search_by_key(&wanted, |entry| entry.0).ok();
    for (from, &((row, column), _)) in cells.iter().enumerate() {
        for to in [(row, column + 1), (row + 1, column)].into_iter().filter_map(vertex_in) {
            if grid.has_line_of_sight(graph.pixels[from], graph.pixels[to]) {
                graph.add_edge(from, to);
            }
        }
    }
    graph.connect_narrow_passages();
    let mut map = graph.map;
    map::check_vertex_count(map.vertex_count())?;
    map.start = options.start.map_or(0, |point| map.nearest_vertex(point));
    map.outline = outline(&grid, &area);
    Ok(LoadedMap {
        warnings: area::left_out(&grid, others, cell_size.saturating_mul(cell_size)).into_iter().collect(),
        map,
    })
}

/// The pixels that become vertices: in each cell with enough free space, the free pixel nearest to the
/// centroid of that space. Each comes with its cell's row and column, and they are in that order.
fn place_vertices(
    grid: &OccupancyGrid,
    area: &FreeArea,
    cell_size: usize,
) -> Result<Vec<(GridCell, usize)>, MapError> {
    let [left, top, right, bottom] = area.bounds;
    map::check_vertex_count((area.pixels / (cell_size * cell_size)).max(1))?;
    // A strip two pixels wide is always enough, so that a corridor much narrower than the cells is patrolled
    // too.
    let min_free = ((cell_size * cell_size) as f64 * MIN_FREE_SHARE).min(cell_size as f64 * 2.0);
    let mut cells = Vec::new();
    for (row, y) in (top..=bottom).step_by(cell_size).enumerate() {
        for (column, x) in (left..=right).step_by(cell_size).enumerate() {
            let rows = y..=bottom.min(y + cell_size - 1);
            let pixels =
                rows.flat_map(|y| (x..=right.min(x + cell_size - 1)).map(move |x| y * grid.width + x));
            let free: Vec<usize> = pixels.filter(|&pixel| grid.free[pixel]).collect();
            if free.len() as f64 >= min_free {
                let centre = [0, 1].map(|axis| {
                    free.iter().map(|&pixel| grid.column_and_row(pixel)[axis]).sum::<usize>() / free.len()
                });
                let off_centre = |pixel: &usize| {
                    let [x, y] = grid.column_and_row(*pixel);
                    x.abs_diff(centre[0]).pow(2) + y.abs_diff(centre[1]).pow(2)
                };
                cells.extend(free.into_iter().min_by_key(off_centre).map(|pixel| ((row, column), pixel)));
            }
        }
        map::check_vertex_count(cells.len().max(1))?;
    }
    if cells.is_empty() {
        cells.push(((0, 0), area.first));
    }
    Ok(cells)
}

/// The map under construction, with the pixel of each of its vertices.
struct GraphBuilder<'a> {
    grid: &'a OccupancyGrid,
    map: Map,
    pixels: Vec<usize>,
}

impl GraphBuilder<'_> {
    fn add_vertex(&mut self, pixel: usize) -> usize {
        self.map.vertices.push(Vertex::at(self.grid.point(pixel)));
        self.map.edges.push(Vec::new());
        self.pixels.push(pixel);
        self.pixels.len() - 1
    }

    fn add_edge(&mut self, a: usize, b: usize) {
        self.map.add_edge(a, b, map::rounded_cost(self.map.metres(a, b), self.map.metres_per_cost));
    }

    /// Whether a path of at most `MAX_DETOUR_EDGES` edges joins two vertices.
    fn are_close(&self, from: usize, to: usize) -> bool {
        let mut reached = vec![from];
        for _ in 0..MAX_DETOUR_EDGES {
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

    /// Finds the passages that straight edges missed. A breadth-first search from all vertices at once gives
    /// each free pixel to its nearest vertex. Where the pixels of two vertices touch, a robot can get from
    /// one to the other, and that path is added unless the graph already has a short one.
    fn connect_narrow_passages(&mut self) {
        const UNCLAIMED: u16 = u16::MAX;
        let grid = self.grid;
        let mut owner = vec![UNCLAIMED; grid.free.len()];
        let mut came_from = vec![0_u32; grid.free.len()];
        for (vertex, &pixel) in self.pixels.iter().enumerate() {
            (owner[pixel], came_from[pixel]) = (vertex as u16, pixel as u32);
        }
        let mut open: VecDeque<usize> = self.pixels.iter().copied().collect();
        let (mut have_met, mut meetings) = (rustc_hash::FxHashSet::default(), Vec::new());
        while let Some(pixel) = open.pop_front() {
            for next in grid.neighbours(pixel).filter(|&next| grid.free[next]) {
                let (own, other) = (owner[pixel], owner[next]);
                if other == UNCLAIMED {
                    (owner[next], came_from[next]) = (own, pixel as u32);
                    open.push_back(next);
                } else if other != own && have_met.insert((own.min(other), own.max(other))) {
                    meetings.push([pixel, next]);
                }
            }
        }
        let path_to_owner = |pixel: usize| {
            std::iter::successors(Some(pixel), |&pixel| {
                Some(came_from[pixel] as usize).filter(|&back| back != pixel)
            })
        };
        for meeting in meetings {
            let [from, to] = meeting.map(|pixel| usize::from(owner[pixel]));
            if !self.are_close(from, to) && self.map.vertex_count() <= map::MAX_VERTICES {
                let mut path: Vec<usize> = path_to_owner(meeting[0]).collect();
                path.reverse();
                path.extend(path_to_owner(meeting[1]));
                self.add_path(&path, from);
            }
        }
    }

    /// Joins the vertices at the ends of a path of pixels by straight edges, adding a vertex wherever it must
    /// turn.
    fn add_path(&mut self, mut path: &[usize], mut from: usize) {
        while path.len() > 1 {
            let farthest = path
                .iter()
                .rposition(|&pixel| self.grid.has_line_of_sight(path[0], pixel))
                .unwrap_or(1)
                .max(1);
            path = &path[farthest..];
            // Several paths through one doorway turn at the same pixels, and share the vertices there.
            let known = self.pixels.iter().position(|&pixel| pixel == path[0]);
            let next = known.unwrap_or_else(|| self.add_vertex(path[0]));
            self.add_edge(from, next);
            from = next;
        }
    }
}

/// Points along the walls in and just round the area: one for each small block in which a wall meets the
/// floor.
fn outline(grid: &OccupancyGrid, area: &FreeArea) -> Vec<Point> {
    let border = grid.margin + 2;
    let [left, top] = [area.bounds[0], area.bounds[1]].map(|edge| edge.saturating_sub(border));
    let (right, bottom) =
        ((area.bounds[2] + border).min(grid.width - 1), (area.bounds[3] + border).min(grid.height() - 1));
    let block = ((right - left).max(bottom - top) / OUTLINE_POINTS_ACROSS).max(1);
    let (first_row, first_column) = (top / block, left / block);
    let columns = right / block - first_column + 1;
    let mut blocks = vec![None; (bottom / block - first_row + 1) * columns];
    for y in top..=bottom {
        for x in left..=right {
            let pixel = y * grid.width + x;
            if !grid.floor[pixel] && grid.neighbours(pixel).any(|next| grid.floor[next]) {
                blocks[(y / block - first_row) * columns + x / block - first_column].get_or_insert(pixel);
            }
        }
    }
    let to_millimetres = |metres: f64| (metres * 1e3).round() / 1e3;
    blocks.into_iter().filter_map(|pixel| Some(grid.point(pixel?).map(to_millimetres))).collect()
}
