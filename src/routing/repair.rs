//! What closing arcs does to one shortest-path tree.

use super::dijkstra::{FAR, NO_ARC, Queue};
use super::{Graph, Label, Vertex, product};
use crate::network::{Cost, Total, Trips};

const OUTSIDE: u32 = u32::MAX;

/// A vertex beneath a closed arc.
#[derive(Clone, Copy)]
pub struct Orphan {
    pub vertex: Vertex,
    /// Its new parent arc.
    pub via: u32,
    /// How much farther it now is.
    pub extra: Cost,
    /// Trips that end at it.
    pub trips: Trips,
    /// Its children in the old tree are the orphans from here up to the next orphan's.
    first_child: u32,
    /// Whether a new route to it has been found and is final.
    pub settled: bool,
}

/// Dijkstra's algorithm over the subtrees beneath closed arcs, ordered by added distance. Tree arcs
/// add nothing, so a vertex settles together with all that still hangs beneath it, and only arcs
/// outside the tree pass through the queue.
pub struct Repair {
    pub orphans: Vec<Orphan>,
    /// Settled orphans, parents before children.
    pub settled: Vec<u32>,
    /// Each vertex's position among the orphans.
    place: Vec<u32>,
    queue: Queue,
    /// No arc blocked, for [`Self::without`].
    open: Vec<u8>,
    roots: usize,
    /// Trips to orphans that are not settled.
    waiting: Trips,
}

impl Repair {
    pub fn new(graph: &Graph) -> Self {
        Self {
            open: vec![0; graph.arcs.len()],
            orphans: Vec::new(),
            settled: Vec::new(),
            place: vec![OUTSIDE; graph.vertices()],
            queue: Queue::default(),
            roots: 0,
            waiting: 0,
        }
    }

    /// Finds new routes to the vertices beneath `arcs`, which are `blocked`, without changing
    /// `tree`. Returns the added cost and the stranded trips. With `whole` unset it stops as soon
    /// as those are known, and leaves the orphans unfinished. O(orphans · log orphans).
    pub fn run(
        &mut self,
        graph: &Graph,
        blocked: &[u8],
        tree: &[Label],
        arcs: &[u32],
        whole: bool,
    ) -> (Total, Trips) {
        self.collect(graph, blocked, tree, arcs);
        self.seed(graph, blocked, tree);
        let mut added = 0;
        while let Some((extra, first)) = self.queue.pop() {
            if self.orphans[first as usize].settled {
                continue;
            }
            if !whole && self.roots == 1 && first == 0 {
                return (added + product(self.waiting, extra), 0);
            }
            let batch = self.settled.len();
            let trips = self.settle(first, extra, tree);
            added += product(trips, extra);
            self.waiting -= trips;
            if self.settled.len() == self.orphans.len() || !whole && self.waiting == 0 {
                break;
            }
            self.relax(graph, blocked, tree, batch, extra);
        }
        (added, self.waiting)
    }

    /// [`Self::run`] with only `arcs` blocked.
    pub fn without(
        &mut self,
        graph: &Graph,
        tree: &[Label],
        arcs: &[u32],
        whole: bool,
    ) -> (Total, Trips) {
        let mut blocked = std::mem::take(&mut self.open);
        arcs.iter().for_each(|&arc| blocked[arc as usize] = 1);
        let result = self.run(graph, &blocked, tree, arcs, whole);
        arcs.iter().for_each(|&arc| blocked[arc as usize] = 0);
        self.open = blocked;
        result
    }

    /// The position of `vertex` among the orphans of the last run.
    #[inline]
    pub fn place(&self, vertex: Vertex) -> Option<usize> {
        let place = self.place[vertex as usize];
        (place != OUTSIDE).then_some(place as usize)
    }

    /// The orphans whose parent arc was closed.
    pub fn roots(&self) -> &[Orphan] {
        &self.orphans[..self.roots]
    }

    fn adopt(&mut self, vertex: Vertex) {
        self.place[vertex as usize] = self.orphans.len() as u32;
        self.orphans.push(Orphan {
            vertex,
            via: NO_ARC,
            extra: FAR,
            trips: 0,
            first_child: 0,
            settled: false,
        });
    }

    fn collect(&mut self, graph: &Graph, blocked: &[u8], tree: &[Label], arcs: &[u32]) {
        for orphan in self.orphans.drain(..) {
            self.place[orphan.vertex as usize] = OUTSIDE;
        }
        self.settled.clear();
        self.queue.clear();
        self.waiting = 0;
        for &arc in arcs {
            let head = graph.arcs[arc as usize].head;
            if tree[head as usize].parent() == arc {
                self.adopt(head);
            }
        }
        self.roots = self.orphans.len();
        let mut next = 0;
        while let Some(&Orphan { vertex, .. }) = self.orphans.get(next) {
            let first_child = self.orphans.len() as u32;
            let mut trips = tree[vertex as usize].flow;
            for hop in &graph.leaving[vertex] {
                let child = tree[hop.vertex as usize];
                if child.parent() == hop.arc {
                    trips -= child.flow;
                    if blocked[hop.arc as usize] == 0 {
                        self.adopt(hop.vertex);
                    }
                }
            }
            let orphan = &mut self.orphans[next];
            (orphan.trips, orphan.first_child) = (trips, first_child);
            self.waiting += trips;
            next += 1;
        }
    }

    #[inline]
    fn children(&self, orphan: usize) -> std::ops::Range<usize> {
        let past = self.orphans.get(orphan + 1);
        let past = past.map_or(self.orphans.len(), |next| next.first_child as usize);
        self.orphans[orphan].first_child as usize..past
    }

    /// Queues the arcs that enter from outside, where they beat what an orphan inherits.
    fn seed(&mut self, graph: &Graph, blocked: &[u8], tree: &[Label]) {
        for index in 0..self.orphans.len() {
            let orphan = &mut self.orphans[index];
            let own = tree[orphan.vertex as usize].distance();
            for hop in &graph.entering[orphan.vertex] {
                if self.place[hop.vertex as usize] != OUTSIDE {
                    continue;
                }
                let from = tree[hop.vertex as usize];
                let extra = (from.distance() + hop.cost).wrapping_sub(own);
                if extra < orphan.extra && from.is_reached() && blocked[hop.arc as usize] == 0 {
                    (orphan.extra, orphan.via) = (extra, hop.arc);
                }
            }
            let extra = orphan.extra;
            if orphan.via != NO_ARC {
                self.queue.push(extra, index as u32);
            }
            for child in self.children(index) {
                self.orphans[child].extra = extra;
            }
        }
    }

    /// Settles `first` and what hangs beneath it. Returns their trips.
    fn settle(&mut self, first: u32, extra: Cost, tree: &[Label]) -> Trips {
        let mut trips = 0;
        let mut next = self.settled.len();
        self.settled.push(first);
        while let Some(&index) = self.settled.get(next) {
            let orphan = &mut self.orphans[index as usize];
            (orphan.settled, orphan.extra) = (true, extra);
            trips += orphan.trips;
            for child in self.children(index as usize) {
                let orphan = &mut self.orphans[child];
                if !orphan.settled {
                    orphan.via = tree[orphan.vertex as usize].parent();
                    self.settled.push(child as u32);
                }
            }
            next += 1;
        }
        trips
    }

    /// Offers the arcs that leave the newly settled orphans to the others.
    fn relax(&mut self, graph: &Graph, blocked: &[u8], tree: &[Label], batch: usize, extra: Cost) {
        for &index in &self.settled[batch..] {
            let vertex = self.orphans[index as usize].vertex;
            let distance = tree[vertex as usize].distance() + extra;
            for hop in &graph.leaving[vertex] {
                let place = self.place[hop.vertex as usize];
                let Some(orphan) = self.orphans.get_mut(place as usize) else {
                    continue;
                };
                // A settled orphan is never improved, so it needs no test of its own.
                let extra =
                    (distance + hop.cost).wrapping_sub(tree[hop.vertex as usize].distance());
                if extra < orphan.extra && blocked[hop.arc as usize] == 0 {
                    (orphan.extra, orphan.via) = (extra, hop.arc);
                    self.queue.push(extra, place);
                }
            }
        }
    }
}
