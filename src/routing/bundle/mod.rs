//! The shortest-path trees of sixteen neighbouring origins, worked on together.
//!
//! Neighbours take much the same roads, so a closure moves much the same part of each tree. One pass
//! over that part, with an origin in each SIMD lane, repairs them all.

mod agenda;
mod carry;
mod grouping;
mod mend;
mod width;

pub use carry::{Carrier, Flows};
pub use grouping::groups;
pub use mend::{Change, Mender};
pub use width::{Distances, LANES, Mask, Narrow, Wide, lanes};

use super::reduce::Rows;
use super::{Reduced, Score, Vertex};
use width::{Count, Load};

pub struct Bundle<D: Distances> {
    pub distances: Vec<D>,
    /// The lanes whose tree holds each arc.
    pub tree: Vec<Mask>,
    /// The lanes with trips to each vertex.
    pub wanted: Vec<Mask>,
    /// The trips to each of `Reduced::destinations`, and then none for all other vertices.
    trips: Vec<Load<D::Count>>,
    /// The vertices from near to far, which is roughly the order of every route, and their ranks in it.
    order: Vec<Vertex>,
    rank: Vec<u32>,
}

impl<D: Distances> Bundle<D> {
    /// Finds the routes of the origins in `group`, and scores their trips. The trees stay empty until
    /// a [`Carrier`] takes over from `mender`, which must have nothing blocked.
    pub fn plant(
        reduced: &Reduced,
        rows: &mut Rows,
        group: &[usize],
        mender: &mut Mender<D>,
    ) -> (Self, Score) {
        let graph = &reduced.graph;
        let vertices = graph.vertices();
        let order = rows.near_to_far(group[group.len() / 2]);
        let mut bundle = Self {
            distances: vec![D::all(D::FAR); vertices],
            tree: vec![0; graph.arcs.len()],
            wanted: vec![0; vertices],
            trips: vec![Load::default(); reduced.destinations.len() + 1],
            rank: vec![0; vertices],
            order,
        };
        for (rank, &vertex) in bundle.order.iter().enumerate() {
            bundle.rank[vertex as usize] = rank as u32;
        }
        let mut score = Score::default();
        for (lane, &origin) in group.iter().enumerate() {
            score += rows.read(origin);
            for (load, &vertex) in bundle.trips.iter_mut().zip(&reduced.destinations) {
                let trips = rows.trips[vertex as usize];
                load.0[lane] = Count::new(trips);
                bundle.wanted[vertex as usize] |= Mask::from(trips > 0) << lane;
            }
        }
        mender.grow(
            reduced,
            &mut bundle,
            group.iter().map(|&origin| reduced.origins[origin]),
        );
        for (trips, &vertex) in bundle.trips.iter().zip(&reduced.destinations) {
            score.cost += bundle.distances[vertex as usize].excess(
                &D::all(0),
                trips,
                bundle.wanted[vertex as usize],
            );
        }
        (bundle, score)
    }
}
