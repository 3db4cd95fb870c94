//! The stations and the barriers as one constrained triangulation, and what can be seen in it.
//!
//! Sight spreads from a place through the triangles as ever narrower cones (Bungiu and others 2014),
//! so a search costs only as much as it sees.

use std::collections::HashMap;

use geo::kernels::{Kernel, Orientation, RobustKernel};
use geo::{Coord, Line};
use spade::handles::{DirectedEdgeHandle, FixedDirectedEdgeHandle, FixedFaceHandle, InnerTag};
use spade::{
    CdtEdge, ConstrainedDelaunayTriangulation, HasPosition, HierarchyHintGenerator, Point2,
    PositionInTriangulation, Triangulation,
};

use super::Barriers;
use super::walls::{Walls, project};
use crate::tangent_plane::TangentPlane;
use crate::{Error, Samples, Space};

/// A station within a millimetre of a barrier is on it; in a small map, within this share of the map.
const ON_BARRIER_KM: f64 = 1e-6;
const ON_BARRIER_SHARE: f64 = 1e-7;

type Triangles = ConstrainedDelaunayTriangulation<Vertex, (), (), (), HierarchyHintGenerator<f64>>;
type Edge<'a> = DirectedEdgeHandle<'a, Vertex, (), CdtEdge<()>, ()>;

struct Vertex {
    at: Point2<f64>,
    stations: Vec<usize>,
}

impl Vertex {
    fn bare(at: Point2<f64>) -> Self {
        Self { at: spade::mitigate_underflow(at), stations: Vec::new() }
    }
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        self.at
    }
}

/// A vertex of a barrier, on the side where a shortest way can bend around it.
pub(super) struct Corner {
    pub(super) at: Coord,
    pub(super) view: View,
}

/// The triangles that a place belongs to.
pub(super) struct View(Vec<FixedFaceHandle<InnerTag>>);

/// What is seen from a place, each with its distance. One thing may be listed twice.
#[derive(Default)]
pub(super) struct Sight {
    pub(super) stations: Vec<(f64, usize)>,
    pub(super) corners: Vec<(f64, usize)>,
    /// Whether a longer sight could see more.
    pub(super) is_cut_short: bool,
}

pub(super) struct Mesh {
    space: Space,
    plane: TangentPlane,
    triangles: Triangles,
    pub(super) walls: Walls,
    /// The stations' places.
    pub(super) places: Vec<Coord>,
    /// No station or barrier lies farther than this from the origin.
    pub(super) radius_km: f64,
    pub(super) corners: Vec<Corner>,
    /// For each directed edge, the corner that it starts at, if its face lies on that corner's side.
    corner_of_edge: Vec<Option<u32>>,
    /// For each face, the part of the plane that barriers close off.
    compartment_of_face: Vec<usize>,
    /// For each such part, its stations.
    compartments: Vec<Vec<usize>>,
}

impl Mesh {
    pub(super) fn new(samples: &Samples, barriers: &Barriers) -> Result<Self, Error> {
        let positions = samples.positions();
        let plane = TangentPlane::around(samples.space, &positions);
        let places: Vec<Coord> = positions.iter().map(|&at| plane.project(at)).collect();
        let farthest = |radius: f64, at: &Coord| radius.max(at.x.hypot(at.y));
        let size_km = 2.0 * places.iter().fold(1e-6, farthest);
        let lines = project(barriers, samples.space, &plane, size_km);
        let radius_km = lines.iter().flatten().fold(size_km / 2.0, farthest);

        let triangles = triangulate(&places, &lines, radius_km).map_err(|_| Error::Collinear)?;
        let walls = triangles.undirected_edges().filter(|edge| edge.is_constraint_edge());
        let walls = Walls::new(walls.map(|edge| {
            let [from, to] = edge.positions().map(coord);
            Line::new(from, to)
        }));
        let on_barrier_km = ON_BARRIER_KM.min(ON_BARRIER_SHARE * size_km);
        if let Some(station) = places.iter().position(|&at| walls.are_within(at, on_barrier_km)) {
            return Err(Error::OnBarrier { station });
        }
        let mut mesh = Self {
            space: samples.space,
            plane,
            walls,
            places,
            radius_km,
            corners: Vec::new(),
            corner_of_edge: vec![None; triangles.num_directed_edges()],
            compartment_of_face: vec![usize::MAX; triangles.num_all_faces()],
            compartments: Vec::new(),
            triangles,
        };
        mesh.find_corners();
        mesh.find_compartments();
        Ok(mesh)
    }

    /// From the stations' coordinates into the plane.
    pub(super) fn place(&self, at: Coord) -> Coord {
        self.plane.project(self.space.position(at))
    }

    /// Between two barriers' edges at a vertex there is at most one angle wider than a straight one.
    fn find_corners(&mut self) {
        for vertex in self.triangles.vertices() {
            for first in vertex.out_edges().filter(|edge| edge.is_constraint_edge()) {
                let mut fan = vec![first];
                let mut last = first.ccw();
                while !last.is_constraint_edge() {
                    fan.push(last);
                    last = last.ccw();
                }
                let at = coord(vertex.position());
                let turn = RobustKernel::orient2d(at, end_of(first), end_of(last));
                if last != first && turn != Orientation::Clockwise {
                    continue;
                }
                for edge in &fan {
                    self.corner_of_edge[edge.index()] = Some(self.corners.len() as u32);
                }
                self.corners.push(Corner { at, view: view_of(fan.into_iter()) });
            }
        }
    }

    fn find_compartments(&mut self) {
        for seed in self.triangles.inner_faces() {
            if self.compartment_of_face[seed.index()] != usize::MAX {
                continue;
            }
            let mut waiting = vec![seed];
            while let Some(face) = waiting.pop() {
                if self.compartment_of_face[face.index()] != usize::MAX {
                    continue;
                }
                self.compartment_of_face[face.index()] = self.compartments.len();
                let open =
                    face.adjacent_edges().into_iter().filter(|edge| !edge.is_constraint_edge());
                waiting.extend(open.filter_map(|edge| edge.rev().face().as_inner()));
            }
            self.compartments.push(Vec::new());
        }
        for vertex in self.triangles.vertices() {
            if let Some(face) = vertex.out_edges().find_map(|edge| edge.face().as_inner()) {
                let compartment = self.compartment_of_face[face.index()];
                self.compartments[compartment].extend(&vertex.data().stations);
            }
        }
    }

    /// A place on a barrier belongs to one side of it.
    pub(super) fn view_from(&self, at: Coord) -> View {
        match self.triangles.locate(spade::mitigate_underflow(Point2::new(at.x, at.y))) {
            PositionInTriangulation::OnFace(face) => View(vec![face]),
            PositionInTriangulation::OnEdge(edge) => {
                let edge = self.triangles.directed_edge(edge).as_undirected().as_directed();
                let sides = if edge.is_constraint_edge() { 1 } else { 2 };
                view_of([edge, edge.rev()].into_iter().take(sides))
            }
            PositionInTriangulation::OnVertex(vertex) => {
                let mut fan: Vec<Edge> = self.triangles.vertex(vertex).out_edges().collect();
                let first = fan.iter().position(|edge| edge.is_constraint_edge()).unwrap_or(0);
                fan.rotate_left(first);
                let more = fan[1..].iter().take_while(|edge| !edge.is_constraint_edge()).count();
                view_of(fan.into_iter().take(1 + more))
            }
            _ => View(Vec::new()),
        }
    }

    /// The stations that some way leads to.
    pub(super) fn stations_reached(&self, view: &View) -> &[usize] {
        view.0
            .first()
            .map_or(&[], |face| &self.compartments[self.compartment_of_face[face.index()]])
    }

    /// All that is seen from `eye` within `km`.
    pub(super) fn look(&self, eye: Coord, view: &View, km: f64) -> Sight {
        let mut sight = Sight::default();
        // An edge whose face the sight has reached, with the right and left limits of its cone.
        let mut windows: Vec<(FixedDirectedEdgeHandle, Coord, Coord)> = Vec::new();
        for &face in &view.0 {
            for edge in self.triangles.face(face).adjacent_edges() {
                self.note(edge, eye, km, &mut sight);
                let [from, to] = edge.positions().map(coord);
                if RobustKernel::orient2d(eye, from, to) == Orientation::CounterClockwise {
                    windows.push((edge.fix(), from, to));
                }
            }
        }
        while let Some((edge, right, left)) = windows.pop() {
            let edge = self.triangles.directed_edge(edge);
            let beyond = edge.rev();
            if edge.is_constraint_edge() || beyond.is_outer_edge() {
                continue;
            }
            if edge.as_undirected().distance_2(Point2::new(eye.x, eye.y)) > km * km {
                sight.is_cut_short = true;
                continue;
            }
            let apex = end_of(beyond.next());
            let of_right = RobustKernel::orient2d(eye, right, apex);
            let of_left = RobustKernel::orient2d(eye, left, apex);
            let is_past_right = of_right == Orientation::Clockwise;
            let is_past_left = of_left == Orientation::CounterClockwise;
            if !is_past_right && !is_past_left {
                self.note(beyond.prev(), eye, km, &mut sight);
            }
            if of_right == Orientation::CounterClockwise {
                windows.push((beyond.next().fix(), right, if is_past_left { left } else { apex }));
            }
            if of_left == Orientation::Clockwise {
                windows.push((beyond.prev().fix(), if is_past_right { right } else { apex }, left));
            }
        }
        sight
    }

    /// Adds the vertex that `edge` starts at, which is seen through that edge's face.
    fn note(&self, edge: Edge, eye: Coord, km: f64, sight: &mut Sight) {
        let vertex = edge.from();
        let away = coord(vertex.position()) - eye;
        let distance = (away.x * away.x + away.y * away.y).sqrt();
        if distance > km {
            sight.is_cut_short = true;
            return;
        }
        sight.stations.extend(vertex.data().stations.iter().map(|&station| (distance, station)));
        sight
            .corners
            .extend(self.corner_of_edge[edge.index()].map(|corner| (distance, corner as usize)));
    }
}

fn coord(at: Point2<f64>) -> Coord {
    Coord { x: at.x, y: at.y }
}

fn end_of(edge: Edge) -> Coord {
    coord(edge.to().position())
}

fn view_of<'a>(edges: impl Iterator<Item = Edge<'a>>) -> View {
    View(edges.filter_map(|edge| Some(edge.face().as_inner()?.fix())).collect())
}

fn triangulate(
    places: &[Coord],
    lines: &[Vec<Coord>],
    radius_km: f64,
) -> Result<Triangles, spade::InsertionError> {
    // A frame far out puts every place of a map in some triangle.
    let far = 1e3 * radius_km.max(20.0);
    let mut vertices: Vec<Vertex> = Vec::new();
    vertices.extend(
        [(-far, -far), (far, -far), (far, far), (-far, far)].map(|at| Vertex::bare(at.into())),
    );
    let mut numbers = HashMap::new();
    for (station, at) in places.iter().enumerate() {
        let vertex = Vertex::bare(Point2::new(at.x + 0.0, at.y + 0.0));
        let number = *numbers
            .entry((vertex.at.x.to_bits(), vertex.at.y.to_bits()))
            .or_insert(vertices.len());
        if number == vertices.len() {
            vertices.push(vertex);
        }
        vertices[number].stations.push(station);
    }
    let mut triangles = Triangles::bulk_load(vertices)?;
    for line in lines {
        let mut last = None;
        for at in line {
            let vertex = Vertex::bare(Point2::new(at.x, at.y));
            let known = triangles.locate_vertex(vertex.at).map(|known| known.fix());
            let next = known.map_or_else(|| triangles.insert(vertex), Ok)?;
            if let Some(last) = last.filter(|&last| last != next) {
                triangles.add_constraint_and_split(last, next, Vertex::bare);
            }
            last = Some(next);
        }
    }
    Ok(triangles)
}
