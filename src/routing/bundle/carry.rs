//! Writes a repair into a bundle's trees, and moves the flows to match.

use super::agenda::Agenda;
use super::mend::Orphan;
use super::width::Load;
use super::{Bundle, Distances, Mask, Mender};
use crate::network::Trips;
use crate::routing::Graph;

/// Trips on each arc.
#[derive(Clone)]
pub struct Flows {
    pub all: Vec<Trips>,
    /// At least those whose route is no longer the one they had at first.
    pub moved: Vec<Trips>,
}

impl Flows {
    pub fn new(graph: &Graph) -> Self {
        Self {
            all: vec![0; graph.arcs.len()],
            moved: vec![0; graph.arcs.len()],
        }
    }
}

/// Walks trips back from their destinations to their origins.
pub struct Carrier<D: Distances> {
    /// The trips that have come back as far as each vertex, and the lanes that may have some.
    loads: Vec<Load<D::Count>>,
    loaded: Vec<Mask>,
    /// The lanes in which each orphan still needs its tree arc.
    loose: Vec<Mask>,
    agenda: Agenda,
    /// The entries of the trees that repairs have changed, oldest first.
    log: Vec<(u32, Mask)>,
}

impl<D: Distances> Carrier<D> {
    pub fn new(graph: &Graph) -> Self {
        Self {
            loads: vec![Load::default(); graph.vertices()],
            loaded: vec![0; graph.vertices()],
            loose: vec![0; graph.vertices()],
            agenda: Agenda::new(graph.vertices()),
            log: Vec::new(),
        }
    }

    /// Takes the orphans' trips off their old routes, and the routes out of the trees.
    pub fn uproot(
        &mut self,
        graph: &Graph,
        bundle: &mut Bundle<D>,
        mender: &Mender<D>,
        roots: &[u32],
        flow: &mut [Trips],
    ) {
        let mut subtract = |arc: usize, trips| flow[arc] -= trips;
        self.load(bundle, mender);
        for &Orphan { arc, mask, .. } in mender.orphans.iter().rev() {
            self.pass(graph, arc, mask, &mut subtract);
        }
        for &root in roots {
            self.agenda
                .add(bundle.rank[graph.arcs[root as usize].tail as usize], true);
        }
        self.bring_home(graph, bundle, &mut subtract);
        for &Orphan { arc, mask, .. } in &mender.orphans {
            self.log.push((arc, bundle.tree[arc as usize]));
            bundle.tree[arc as usize] &= !mask;
        }
    }

    /// Puts the orphans' new routes into the trees, and their trips on them.
    pub fn graft(
        &mut self,
        graph: &Graph,
        bundle: &mut Bundle<D>,
        mender: &Mender<D>,
        flows: &mut Flows,
    ) {
        let mut add = |arc: usize, trips| {
            flows.all[arc] += trips;
            flows.moved[arc] = flows.moved[arc].saturating_add(trips);
        };
        self.load(bundle, mender);
        for &Orphan { vertex, .. } in &mender.orphans {
            self.loose[vertex as usize] = mender.lost[vertex as usize];
        }
        for &(arc, mask) in mender.found.iter().rev() {
            let ends = &graph.arcs[arc as usize];
            let mask = mask & self.loose[ends.head as usize];
            if mask != 0 {
                self.loose[ends.head as usize] ^= mask;
                self.log.push((arc, bundle.tree[arc as usize]));
                bundle.tree[arc as usize] |= mask;
                self.pass(graph, arc, mask, &mut add);
                let tail = ends.tail as usize;
                self.agenda
                    .add(bundle.rank[tail], mask & !mender.lost[tail] != 0);
            }
        }
        self.bring_home(graph, bundle, &mut add);
    }

    fn load(&mut self, bundle: &Bundle<D>, mender: &Mender<D>) {
        for (&Orphan { vertex, mask, .. }, trips) in mender.orphans.iter().zip(&mender.trips) {
            self.loads[vertex as usize].add(trips);
            self.loaded[vertex as usize] |= mask & bundle.wanted[vertex as usize];
        }
    }

    /// Moves the lanes of `mask` from the head of `arc` to its tail. False if they have no trips.
    #[inline(always)]
    fn pass(
        &mut self,
        graph: &Graph,
        arc: u32,
        mask: Mask,
        count: &mut impl FnMut(usize, Trips),
    ) -> bool {
        let ends = &graph.arcs[arc as usize];
        let (tail, head) = (ends.tail as usize, ends.head as usize);
        let mask = mask & self.loaded[head];
        if mask != 0 {
            let load = self.loads[head].only(mask);
            self.loads[head].subtract(&load);
            self.loads[tail].add(&load);
            self.loaded[head] ^= mask;
            self.loaded[tail] |= mask;
            count(arc as usize, load.sum());
        }
        mask != 0
    }

    /// Carries the trips at the vertices on the agenda up their trees.
    fn bring_home(
        &mut self,
        graph: &Graph,
        bundle: &Bundle<D>,
        count: &mut impl FnMut(usize, Trips),
    ) {
        while let Some(next) = self.agenda.take_highest() {
            let vertex = bundle.order[next];
            for hop in &graph.entering[vertex] {
                if self.pass(graph, hop.arc, bundle.tree[hop.arc as usize], count) {
                    self.agenda.add(bundle.rank[hop.vertex as usize], true);
                }
            }
            if std::mem::take(&mut self.loaded[vertex as usize]) != 0 {
                self.loads[vertex as usize] = Load::default();
            }
        }
    }

    /// Where the next change starts in the log.
    pub fn mark(&self) -> usize {
        self.log.len()
    }

    /// Undoes the changes since `mark`, which must all be to `bundle`.
    pub fn undo(&mut self, bundle: &mut Bundle<D>, mark: usize) {
        for (arc, mask) in self.log.drain(mark..).rev() {
            bundle.tree[arc as usize] = mask;
        }
    }

    /// Makes all changes final.
    pub fn forget(&mut self) {
        self.log.clear();
    }
}
