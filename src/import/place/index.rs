//! Finding things by where they are.

use rstar::primitives::{GeomWithData, Rectangle};
use rstar::{AABB, RTree};

use super::plane::Bounds;
use crate::network::Position;

/// An R-tree of numbered boxes.
pub struct Index(RTree<GeomWithData<Rectangle<Position>, u32>>);

impl Index {
    pub fn new(boxes: impl Iterator<Item = (u32, Bounds)>) -> Self {
        let entry = |(number, Bounds { low, high })| {
            GeomWithData::new(Rectangle::from_corners(low, high), number)
        };
        Self(RTree::bulk_load(boxes.map(entry).collect()))
    }

    /// The boxes that touch `bounds`, in order of number.
    pub fn touching(&self, bounds: Bounds) -> Vec<u32> {
        let found = self
            .0
            .locate_in_envelope_intersecting(&AABB::from_corners(bounds.low, bounds.high));
        let mut numbers: Vec<u32> = found.map(|entry| entry.data).collect();
        numbers.sort_unstable();
        numbers
    }

    /// Every two boxes that touch, the lower number first. The pairs come in no fixed order.
    pub fn pairs(&self) -> impl Iterator<Item = [u32; 2]> {
        let pairs = self.0.intersection_candidates_with_other_tree(&self.0);
        pairs.map(|(a, b)| [a.data, b.data]).filter(|[a, b]| a < b)
    }

    /// The box nearest to `point`, and of equally near ones the lowest number.
    pub fn nearest(&self, point: Position) -> Option<u32> {
        let mut by_distance = self.0.nearest_neighbor_iter_with_distance_2(&point);
        let (first, least) = by_distance.next()?;
        let tied = by_distance.take_while(|&(_, distance)| distance == least);
        Some(tied.fold(first.data, |lowest, (entry, _)| lowest.min(entry.data)))
    }
}
