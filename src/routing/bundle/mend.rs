//! What closing arcs does to the distances of a bundle.

use super::agenda::Agenda;
use super::width::Load;
use super::{Bundle, Distances, LANES, Mask, lanes};
use crate::network::{Cost, Total, Trips};
use crate::routing::graph::Hop;
use crate::routing::{Graph, Reduced, Vertex, product};

/// Visits per orphan after which a repair goes on in rounds. The tests get there sooner.
const VISITS: usize = if cfg!(test) { 1 } else { 8 };

/// What a repair found.
#[derive(Clone, Copy, Default)]
pub struct Change {
    /// The added cost of the trips that still have a route.
    pub added: Total,
    pub stranded: Trips,
    /// What the stranded trips cost before.
    pub forgone: Total,
}

/// A vertex that hangs beneath a closed arc, by the same `arc` in the lanes of `mask`.
#[derive(Clone, Copy, Default)]
pub struct Orphan {
    pub vertex: Vertex,
    pub arc: u32,
    pub mask: Mask,
}

/// Repairs bundles in place, and keeps what it takes to undo that.
pub struct Mender<D: Distances> {
    /// Those of the last repair, each after the one above it, and their trips.
    pub(super) orphans: Vec<Orphan>,
    pub(super) trips: Vec<Load<D::Count>>,
    /// The lanes in which each vertex is one of them.
    pub(super) lost: Vec<Mask>,
    /// Where the orphans beneath each closed arc end.
    ends: Vec<usize>,
    /// The arcs by which it shortened a route, in order. A lane's last one into a vertex is its tree arc.
    pub(super) found: Vec<(u32, Mask)>,
    /// The orphans of all repairs not undone, and the distances that they had.
    changed: Vec<Vertex>,
    before: Vec<D>,
    steps: Vec<D::Step>,
    agenda: Agenda,
}

impl<D: Distances> Mender<D> {
    pub fn new(graph: &Graph) -> Self {
        Self {
            orphans: Vec::new(),
            trips: Vec::new(),
            lost: vec![0; graph.vertices()],
            ends: Vec::new(),
            found: Vec::new(),
            changed: Vec::new(),
            before: Vec::new(),
            steps: graph.arcs.iter().map(|arc| D::step(arc.cost)).collect(),
            agenda: Agenda::new(graph.vertices()),
        }
    }

    /// Opens or closes `arc` for the repairs to come.
    pub fn set_open(&mut self, graph: &Graph, arc: u32, open: bool) {
        self.steps[arc as usize] = D::step(if open {
            graph.arcs[arc as usize].cost
        } else {
            D::FAR
        });
    }

    fn clear(&mut self) {
        for orphan in self.orphans.drain(..) {
            self.lost[orphan.vertex as usize] = 0;
        }
        self.ends.clear();
        self.found.clear();
    }

    /// Fills a new bundle with the distances from `origins`, as if all else were an orphan.
    pub(super) fn grow(
        &mut self,
        reduced: &Reduced,
        bundle: &mut Bundle<D>,
        origins: impl Iterator<Item = Vertex>,
    ) {
        self.clear();
        self.lost.fill(Mask::MAX >> (Mask::BITS - LANES as u32));
        for (lane, origin) in origins.enumerate() {
            bundle.distances[origin as usize].set(1 << lane, 0);
            self.lost[origin as usize] ^= 1 << lane;
            self.agenda.add(bundle.rank[origin as usize], true);
        }
        self.orphans
            .extend((0..).zip(&self.lost).map(|(vertex, &mask)| Orphan {
                vertex,
                mask,
                arc: 0,
            }));
        self.fetch_trips(reduced, bundle);
        self.spread(&reduced.graph, bundle);
    }

    fn collect(&mut self, graph: &Graph, tree: &[Mask], arcs: &[u32]) {
        self.clear();
        let (lost, mut orphans) = (&mut self.lost[..], std::mem::take(&mut self.orphans));
        for &arc in arcs {
            let (vertex, mut next) = (graph.arcs[arc as usize].head, orphans.len());
            let mask = tree[arc as usize] & !lost[vertex as usize];
            push_if(&mut orphans, Orphan { vertex, arc, mask }, mask != 0);
            while let Some(&Orphan { vertex, mask, .. }) = orphans.get(next) {
                next += 1;
                lost[vertex as usize] |= mask;
                for &Hop { vertex, arc, .. } in &graph.leaving[vertex] {
                    let mask = mask & tree[arc as usize] & !lost[vertex as usize];
                    push_if(&mut orphans, Orphan { vertex, arc, mask }, mask != 0);
                }
            }
            self.ends.push(next);
        }
        self.orphans = orphans;
    }

    /// A loop with nothing else in it, so that the processor waits for many rows at once.
    fn fetch_trips(&mut self, reduced: &Reduced, bundle: &Bundle<D>) {
        let row = |orphan: &Orphan| reduced.destination_at[orphan.vertex as usize] as usize;
        self.trips.clear();
        self.trips
            .extend(self.orphans.iter().map(|orphan| bundle.trips[row(orphan)]));
        for (trips, orphan) in self.trips.iter_mut().zip(&self.orphans) {
            *trips = trips.only(orphan.mask);
        }
    }

    /// Finds new distances to the vertices beneath `arcs`, which have closed. The trees stay as they were.
    pub fn mend(&mut self, reduced: &Reduced, bundle: &mut Bundle<D>, arcs: &[u32]) -> Change {
        let (graph, mark) = (&reduced.graph, self.mark());
        self.collect(graph, &bundle.tree, arcs);
        self.changed
            .extend(self.orphans.iter().map(|orphan| orphan.vertex));
        self.before.extend(
            self.orphans
                .iter()
                .map(|orphan| bundle.distances[orphan.vertex as usize]),
        );
        self.fetch_trips(reduced, bundle);
        for &Orphan { vertex, mask, .. } in &self.orphans {
            bundle.distances[vertex as usize].set(mask, D::FAR);
            for hop in &graph.entering[vertex] {
                let tail = hop.vertex as usize;
                self.agenda
                    .add(bundle.rank[tail], mask & !self.lost[tail] != 0);
            }
        }
        self.spread(graph, bundle);
        let mut change = Change::default();
        for ((orphan, trips), before) in self
            .orphans
            .iter()
            .zip(&self.trips)
            .zip(&self.before[mark..])
        {
            let (now, moved) = (
                &bundle.distances[orphan.vertex as usize],
                orphan.mask & bundle.wanted[orphan.vertex as usize],
            );
            if moved == 0 {
                continue;
            }
            change.added += now.excess(before, trips, moved);
            for lane in lanes(now.far() & moved) {
                let (trips, before) = (trips.0[lane].into(), before.get(lane));
                change.added -= product(trips, D::FAR - before);
                change.stranded += trips;
                change.forgone += product(trips, before);
            }
        }
        change
    }

    /// Offers the distances of the vertices on the agenda to their neighbours, until none improves.
    fn spread(&mut self, graph: &Graph, bundle: &mut Bundle<D>) {
        let (distances, rank) = (&mut bundle.distances[..], &bundle.rank[..]);
        let (steps, mut found) = (&self.steps[..], std::mem::take(&mut self.found));
        // Nearest first is quickest on roads, but exponential at worst. Rounds are Bellman–Ford.
        let (mut patience, mut round) = (VISITS * self.orphans.len(), Vec::new());
        loop {
            let next = if patience > 0 {
                patience -= 1;
                self.agenda.take_lowest()
            } else {
                self.agenda.take_in_rounds(&mut round)
            };
            let Some(next) = next else { break };
            let vertex = bundle.order[next];
            let from = distances[vertex as usize];
            for hop in &graph.leaving[vertex] {
                let head = hop.vertex as usize;
                let mask = distances[head].lower(&from, steps[hop.arc as usize]);
                self.agenda.add(rank[head], mask != 0);
                push_if(&mut found, (hop.arc, mask), mask != 0);
            }
        }
        self.found = found;
    }

    /// Where the next repair starts in the log.
    pub fn mark(&self) -> usize {
        self.changed.len()
    }

    /// Undoes the repair of `bundle` that began at `mark`, which must be the latest.
    pub fn undo(&mut self, bundle: &mut Bundle<D>, mark: usize) {
        for (&vertex, before) in self.changed[mark..].iter().zip(&self.before[mark..]) {
            bundle.distances[vertex as usize] = *before;
        }
        self.changed.truncate(mark);
        self.before.truncate(mark);
    }

    /// The trips beneath each arc of the last repair, times its entry in `extras`.
    pub fn ceiling(&self, extras: &[Cost]) -> Total {
        let (mut ceiling, mut first) = (0, 0);
        for (&end, &extra) in self.ends.iter().zip(extras) {
            let mut beneath = Load::default();
            self.trips[first..end]
                .iter()
                .for_each(|trips| beneath.add(trips));
            (ceiling, first) = (ceiling + product(beneath.sum(), extra), end);
        }
        ceiling
    }
}

/// With no branch to mispredict.
#[inline]
fn push_if<T: Copy>(list: &mut Vec<T>, item: T, wanted: bool) {
    let kept = list.len() + usize::from(wanted);
    list.push(item);
    list.truncate(kept);
}
