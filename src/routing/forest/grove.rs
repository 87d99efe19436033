//! The bundles of a forest, whichever width their numbers have.

use crate::network::{Cost, Demand, Total};
use crate::routing::bundle::{
    Bundle, Carrier, Change, Distances, Flows, Mender, Narrow, Wide, lanes,
};
use crate::routing::dijkstra::Queue;
use crate::routing::reduce::Rows;
use crate::routing::{Arc, Graph, Reduced, Score};

/// Bundles by number. Repairs are undone in the reverse of their order.
pub trait Grove {
    /// Adds a bundle for the origins of `group`, and returns the score of their trips.
    fn plant(
        &mut self,
        reduced: &Reduced,
        rows: &mut Rows,
        group: &[usize],
        flows: &mut Flows,
    ) -> Score;
    fn len(&self) -> usize;
    /// Drops all bundles.
    fn clear(&mut self);
    fn set_open(&mut self, graph: &Graph, arc: u32, open: bool);
    /// Finds new distances where `bundle` used `arcs`, which have just closed. None if it did not.
    fn mend(&mut self, reduced: &Reduced, bundle: usize, arcs: &[u32]) -> Option<Change>;
    /// Completes the latest repair with its trees and flows, so that another can follow.
    fn reroute(&mut self, reduced: &Reduced, arcs: &[u32], flows: &mut Flows);
    fn ceiling(&self, extras: &[Cost]) -> Total;
    /// The repairs in force.
    fn repairs(&self) -> usize;
    /// Undoes all but the first `keep` repairs.
    fn undo(&mut self, keep: usize);
    /// Whether some trip of `bundle` has a shorter way by one of `arcs` than it has now.
    fn shortens(&self, graph: &Graph, blocked: &[u8], bundle: usize, arcs: &[u32]) -> bool;
}

/// Whether every distance and all trips fit in 32 bits.
pub fn is_narrow(reduced: &Reduced, demand: &Demand) -> bool {
    reduced.graph.longest_route() < Narrow::FAR && demand.total() <= u32::MAX.into()
}

pub fn empty(reduced: &Reduced, demand: &Demand) -> Box<dyn Grove> {
    match is_narrow(reduced, demand) {
        true => Box::new(Bundles::<Narrow>::new(&reduced.graph)),
        false => Box::new(Bundles::<Wide>::new(&reduced.graph)),
    }
}

/// A repair's bundle, and where it starts in the two logs.
struct Repair {
    bundle: usize,
    distances: usize,
    trees: usize,
}

struct Bundles<D: Distances> {
    bundles: Vec<Bundle<D>>,
    mender: Mender<D>,
    carrier: Carrier<D>,
    repairs: Vec<Repair>,
}

impl<D: Distances> Bundles<D> {
    fn new(graph: &Graph) -> Self {
        Self {
            bundles: Vec::new(),
            mender: Mender::new(graph),
            carrier: Carrier::new(graph),
            repairs: Vec::new(),
        }
    }
}

impl<D: Distances> Grove for Bundles<D> {
    fn plant(
        &mut self,
        reduced: &Reduced,
        rows: &mut Rows,
        group: &[usize],
        flows: &mut Flows,
    ) -> Score {
        let (mut bundle, score) = Bundle::plant(reduced, rows, group, &mut self.mender);
        self.carrier
            .graft(&reduced.graph, &mut bundle, &self.mender, flows);
        self.carrier.forget();
        self.bundles.push(bundle);
        score
    }

    fn len(&self) -> usize {
        self.bundles.len()
    }

    fn clear(&mut self) {
        self.bundles.clear();
    }

    fn set_open(&mut self, graph: &Graph, arc: u32, open: bool) {
        self.mender.set_open(graph, arc, open);
    }

    fn mend(&mut self, reduced: &Reduced, number: usize, arcs: &[u32]) -> Option<Change> {
        let bundle = &mut self.bundles[number];
        arcs.iter().find(|&&arc| bundle.tree[arc as usize] != 0)?;
        self.repairs.push(Repair {
            bundle: number,
            distances: self.mender.mark(),
            trees: self.carrier.mark(),
        });
        Some(self.mender.mend(reduced, bundle, arcs))
    }

    fn reroute(&mut self, reduced: &Reduced, arcs: &[u32], flows: &mut Flows) {
        if let Some(repair) = self.repairs.last() {
            let bundle = &mut self.bundles[repair.bundle];
            self.carrier
                .uproot(&reduced.graph, bundle, &self.mender, arcs, &mut flows.all);
            self.carrier
                .graft(&reduced.graph, bundle, &self.mender, flows);
        }
    }

    fn ceiling(&self, extras: &[Cost]) -> Total {
        self.mender.ceiling(extras)
    }

    fn repairs(&self) -> usize {
        self.repairs.len()
    }

    fn undo(&mut self, keep: usize) {
        for repair in self.repairs.drain(keep..).rev() {
            let bundle = &mut self.bundles[repair.bundle];
            self.mender.undo(bundle, repair.distances);
            self.carrier.undo(bundle, repair.trees);
        }
    }

    /// In each lane, a Dijkstra run over the vertices that come closer, up to the first with trips.
    fn shortens(&self, graph: &Graph, blocked: &[u8], bundle: usize, arcs: &[u32]) -> bool {
        let Bundle {
            distances, wanted, ..
        } = &self.bundles[bundle];
        let mut closer = 0;
        for &arc in arcs.iter().filter(|&&arc| blocked[arc as usize] == 0) {
            let Arc { tail, head, cost } = graph.arcs[arc as usize];
            closer |= { distances[head as usize] }.lower(&distances[tail as usize], D::step(cost));
        }
        lanes(closer).any(|lane| {
            let (mut queue, mut done) = (Queue::default(), vec![false; graph.vertices()]);
            let offer = |queue: &mut Queue, arc: u32, from: Cost| {
                let Arc { head, cost, .. } = graph.arcs[arc as usize];
                if blocked[arc as usize] == 0 && from + cost < distances[head as usize].get(lane) {
                    queue.push(from + cost, head);
                }
            };
            for &arc in arcs {
                offer(
                    &mut queue,
                    arc,
                    distances[graph.arcs[arc as usize].tail as usize].get(lane),
                );
            }
            while let Some((distance, vertex)) = queue.pop() {
                if wanted[vertex as usize] & 1 << lane != 0 {
                    return true;
                }
                if !std::mem::replace(&mut done[vertex as usize], true) {
                    graph.leaving[vertex]
                        .iter()
                        .for_each(|hop| offer(&mut queue, hop.arc, distance));
                }
            }
            false
        })
    }
}
