//! Which link is under the pointer.

use rstar::primitives::{GeomWithData, Line, Rectangle};
use rstar::{AABB, PointDistance, RTree};

use crate::export::map::{Plane, Point};
use crate::network::{Dataset, LinkId, NodeId};

/// An R-tree of the links' bounding boxes.
pub struct Finder(RTree<GeomWithData<Rectangle<Point>, LinkId>>);

impl Finder {
    pub fn new(plane: &Plane) -> Self {
        let entry = |(link, bounds): (usize, &crate::export::map::Bounds)| {
            GeomWithData::new(
                Rectangle::from_corners(bounds.low, bounds.high),
                LinkId::new(link),
            )
        };
        Self(RTree::bulk_load(
            plane.boxes.iter().enumerate().map(entry).collect(),
        ))
    }

    /// The nearest link within `reach` of `point`, and the nearer of its ends.
    pub fn nearest(
        &self,
        dataset: &Dataset,
        plane: &Plane,
        point: Point,
        reach: f64,
    ) -> Option<(LinkId, NodeId)> {
        let around = AABB::from_corners(
            point.map(|value| value - reach),
            point.map(|value| value + reach),
        );
        let squared = |link: LinkId| {
            let segments = plane.shapes[link.0]
                .windows(2)
                .filter(|pair| pair[0] != pair[1]);
            segments
                .map(|pair| Line::new(pair[0], pair[1]).distance_2(&point))
                .fold(f64::INFINITY, f64::min)
        };
        let near = self
            .0
            .locate_in_envelope_intersecting(&around)
            .map(|entry| (squared(entry.data), entry.data));
        let (_, id) = near
            .filter(|near| near.0 <= reach * reach)
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        let (link, squared) = (dataset.network.link(id), |node: NodeId| {
            plane.nodes[node.index()].distance_2(&point)
        });
        Some((
            id,
            if squared(link.from) <= squared(link.to) {
                link.from
            } else {
                link.to
            },
        ))
    }
}
