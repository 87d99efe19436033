//! Writes a repair into its tree, and moves the flows to match.

use super::Forest;
use crate::network::Trips;
use crate::routing::{Graph, Label, Vertex};

/// Scratch space for the vertices above a repair, whose routes stay but whose flows change.
pub struct Grafter {
    /// Trips that no longer pass each vertex on their way to an orphan, and trips that now do.
    change: Vec<Option<(Trips, Trips)>>,
    /// Vertices with a change, so that each comes after the one above it.
    order: Vec<Vertex>,
}

impl Grafter {
    pub fn new(vertices: usize) -> Self {
        Self {
            change: vec![None; vertices],
            order: Vec::new(),
        }
    }

    /// The change at `vertex`. The way up from it is listed as far as it is new.
    #[inline]
    fn at(&mut self, graph: &Graph, tree: &[Label], vertex: Vertex) -> &mut (Trips, Trips) {
        let (first, mut above) = (self.order.len(), Some(vertex));
        while let Some(next) = above.filter(|&next| self.change[next as usize].is_none()) {
            self.change[next as usize] = Some((0, 0));
            self.order.push(next);
            above = tree[next as usize].arc().map(|arc| graph.arcs[arc].tail);
        }
        self.order[first..].reverse();
        self.change[vertex as usize].get_or_insert_default()
    }
}

impl Forest {
    /// Applies the last repair to the tree of `origin`, through the undo log. O(orphans + their ancestors).
    pub(super) fn graft(&mut self, graph: &Graph, origin: usize) {
        let Self {
            repair,
            grafter,
            log,
            flow,
            moved,
            ..
        } = self;
        let first = (origin * self.vertices) as u32;
        let tree = &mut self.labels[first as usize..][..self.vertices];
        for &root in &repair.roots {
            let label = tree[root as usize];
            let above = graph.arcs[label.parent() as usize].tail;
            if repair.place(above).is_none() && label.flow > 0 {
                grafter.at(graph, tree, above).0 += label.flow;
            }
        }
        log.extend(repair.orphans.iter().map(|orphan| {
            let old = tree[orphan.vertex as usize];
            flow[old.parent() as usize] -= old.flow;
            let new = Label::new(old.distance() + orphan.extra, orphan.via, orphan.trips);
            tree[orphan.vertex as usize] = if orphan.settled {
                new
            } else {
                Label::UNREACHED
            };
            (first + orphan.vertex, old)
        }));
        for &index in repair.settled.iter().rev() {
            let orphan = &repair.orphans[index as usize];
            let trips = tree[orphan.vertex as usize].flow;
            flow[orphan.via as usize] += trips;
            moved[orphan.via as usize] = moved[orphan.via as usize].saturating_add(trips);
            let above = graph.arcs[orphan.via as usize].tail;
            if repair.place(above).is_some() {
                tree[above as usize].flow += trips;
            } else if trips > 0 {
                grafter.at(graph, tree, above).1 += trips;
            }
        }
        while let Some(vertex) = grafter.order.pop() {
            let (lost, gained) = grafter.change[vertex as usize].take().unwrap_or_default();
            let label = &mut tree[vertex as usize];
            let Some(arc) = label.arc() else { continue };
            moved[arc] = moved[arc].saturating_add(gained);
            if lost != gained {
                log.push((first + vertex, *label));
                label.flow = label.flow + gained - lost;
                flow[arc] = flow[arc] + gained - lost;
            }
            let above = grafter.change[graph.arcs[arc].tail as usize].get_or_insert_default();
            *above = (above.0 + lost, above.1 + gained);
        }
    }
}
