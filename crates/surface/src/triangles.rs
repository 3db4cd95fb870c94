//! Surfaces that pass through every station and take no parameters: on the Delaunay triangles, or on
//! their dual, the Thiessen cells.

use skewmap_interrupt::checkpoint;
use spade::handles::FixedVertexHandle;
use spade::{
    DelaunayTriangulation, FloatTriangulation, HasPosition, HierarchyHintGenerator, HintGenerator,
    Point2, Triangulation,
};

use crate::sites::{Sites, flat};
use crate::space::Position;
use crate::surface::{apply, normalised};
use crate::tangent_plane::TangentPlane;
use crate::{
    Barriers, Error, InverseDistance, Neighbourhood, Samples, StationIndex, Surface, Target,
    Weights,
};

/// Unlike spade's default, this way to find a place keeps no state that threads would share.
type Mesh = DelaunayTriangulation<Vertex, (), (), (), HierarchyHintGenerator<f64>>;

/// How the stations about a place make up its value.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Tessellation {
    /// The plane through the corners of its triangle.
    Linear,
    /// Each by the area that the place's Thiessen cell would take from its own (Sibson 1981).
    Natural,
    /// The nearest alone.
    Nearest,
}

#[derive(Clone, Copy)]
struct Vertex {
    at: Point2<f64>,
    site: usize,
}

impl HasPosition for Vertex {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        // Triangulating millions takes seconds, and spade calls nothing else of ours meanwhile.
        if self.site.is_multiple_of(4096) {
            checkpoint();
        }
        self.at
    }
}

/// Stations that share a place are merged by weight. Only the nearest has values outside
/// the stations' hull.
pub struct Triangles {
    samples: Samples,
    rule: Tessellation,
    plane: TangentPlane,
    sites: Sites,
    finder: Finder,
}

enum Finder {
    /// With each site's vertex.
    Mesh(Box<Mesh>, Vec<FixedVertexHandle>),
    /// Of the sites.
    Nearest(Box<StationIndex>),
}

impl Triangles {
    /// Triangulates the stations.
    pub fn fit(samples: Samples, rule: Tessellation) -> Result<Self, Error> {
        let plane = TangentPlane::around(samples.space, &samples.positions());
        let sites = Sites::merge(&samples, &plane, 1e-8);
        let finder = if rule == Tessellation::Nearest {
            let places: Vec<_> =
                sites.members.iter().map(|group| samples.points[group[0]]).collect();
            Finder::Nearest(Box::new(StationIndex::new(samples.space, &places)))
        } else {
            triangulate(&sites)?
        };
        Ok(Self { samples, rule, plane, sites, finder })
    }

    /// The nearest station by the shortest way around barriers.
    pub fn nearest_around(
        samples: Samples,
        barriers: &Barriers,
    ) -> Result<Box<dyn Surface>, Error> {
        let neighbourhood = Neighbourhood { count: Some(1), radius_km: None };
        InverseDistance { neighbourhood, power: 0.0, smoothing_km: None }.fit(
            samples,
            barriers,
            &[],
        )
    }

    /// The groups of stations that were merged.
    pub fn merged(&self) -> impl Iterator<Item = &[usize]> {
        self.sites.merged()
    }

    /// On the sites; empty outside the mesh.
    fn weights_in<Hints: HintGenerator<f64>>(
        &self,
        mesh: &DelaunayTriangulation<Vertex, (), (), (), Hints>,
        at: Point2<f64>,
    ) -> Weights {
        let mut found = Vec::new();
        if self.rule == Tessellation::Linear {
            mesh.barycentric().get_weights(at, &mut found);
        } else {
            mesh.natural_neighbor().get_weights(at, &mut found);
        }
        found
            .into_iter()
            .map(|(vertex, weight)| (mesh.vertex(vertex).data().site, weight))
            .collect()
    }

    /// Taking a site away changes only the triangles among its neighbours.
    fn weights_without(&self, site: usize) -> Weights {
        match &self.finder {
            Finder::Mesh(mesh, vertices) => {
                let own = mesh.vertex(vertices[site]);
                let neighbours = own.out_edges().map(|edge| *edge.to().data()).collect();
                let Ok(ring) = DelaunayTriangulation::<Vertex>::bulk_load(neighbours) else {
                    return Weights::new();
                };
                self.weights_in(&ring, own.position())
            }
            Finder::Nearest(index) => {
                let nearest = index.nearest(index.positions[site], 2);
                nearest.iter().skip(1).map(|near| (near.station, 1.0)).collect()
            }
        }
    }

    /// The weights of a site's stations within it.
    fn members(&self, site: usize, without: usize) -> Weights {
        let members = self.sites.members[site].iter().filter(|&&member| member != without);
        normalised(members.map(|&member| (member, self.samples.weights[member])).collect())
    }
}

fn point([x, y, _]: Position) -> Point2<f64> {
    spade::mitigate_underflow(Point2::new(x, y))
}

fn triangulate(sites: &Sites) -> Result<Finder, Error> {
    if sites.count() < 3 {
        return Err(Error::TooFewStations {
            method: "a triangle",
            needed: 3,
            found: sites.count(),
        });
    }
    let vertices =
        sites.positions.iter().enumerate().map(|(site, &at)| Vertex { at: point(at), site });
    let mesh = Mesh::bulk_load(vertices.collect()).map_err(|_| Error::Collinear)?;
    let area: f64 = mesh.inner_faces().map(|face| face.area()).sum();
    let longest = mesh.convex_hull().map(|edge| edge.length_2()).fold(0.0, f64::max);
    // Rounding gives points on a line a sliver of area.
    if area <= 1e-9 * longest {
        return Err(Error::Collinear);
    }
    let mut handles = vec![FixedVertexHandle::from_index(0); sites.count()];
    for vertex in mesh.vertices() {
        handles[vertex.data().site] = vertex.fix();
    }
    Ok(Finder::Mesh(Box::new(mesh), handles))
}

impl Surface for Triangles {
    fn samples(&self) -> &Samples {
        &self.samples
    }

    fn predict(&self, site: Target) -> f64 {
        let at = self.samples.space.position(site.at);
        match &self.finder {
            Finder::Mesh(mesh, _) => {
                let at = point(flat(self.plane.project(at)));
                let weights = self.weights_in(mesh, at);
                apply(&weights, &self.sites.values)
            }
            Finder::Nearest(index) => self.sites.values[index.nearest(at, 1)[0].station],
        }
    }

    fn fitted(&self) -> Vec<f64> {
        self.sites.of_station.iter().map(|&site| self.sites.values[site]).collect()
    }

    fn left_out_weights(&self, station: usize) -> Weights {
        let site = self.sites.of_station[station];
        let mut weights = self.members(site, station);
        if weights.is_empty() {
            for (other, share) in self.weights_without(site) {
                let members = self.members(other, station).into_iter();
                weights.extend(members.map(|(member, weight)| (member, share * weight)));
            }
        }
        weights
    }
}
