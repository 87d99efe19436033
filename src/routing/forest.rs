//! One shortest-path tree per origin, kept up to date as series close and reopen.

use super::dijkstra::Queue;
use super::{Graph, Label, Reduced, Repair, Score, Series, Vertex, product};
use crate::network::{Cost, Demand, Total, Trips};

/// What reopening the latest series restores.
struct Frame {
    series: Series,
    logged: usize,
    cost: Total,
    flow: Vec<Trips>,
    moved: Vec<Trips>,
}

/// All routes under a stack of closed series, none of which strands a trip.
pub struct Forest {
    pub baseline: Score,
    /// The cost of all trips now.
    pub cost: Total,
    /// Trips on each arc now.
    pub flow: Vec<Trips>,
    /// At least the trips on each arc whose route is no longer the one they had at first.
    pub moved: Vec<Trips>,
    vertices: usize,
    labels: Vec<Label>,
    blocked: Vec<u8>,
    repair: Repair,
    log: Vec<(u32, Label)>,
    frames: Vec<Frame>,
    users: Vec<(usize, Total)>,
}

impl Forest {
    /// Bytes that a forest needs, with room for the log of `depth` closures that each move a tenth of it.
    pub fn bytes(reduced: &Reduced, depth: usize) -> u64 {
        let label = size_of::<Label>() + depth.min(10) * size_of::<(u32, Label)>() / 10;
        reduced.origins.len() as u64 * reduced.graph.vertices() as u64 * label as u64
    }

    /// One Dijkstra run per origin.
    pub fn new(reduced: &Reduced, demand: &Demand) -> Self {
        let vertices = reduced.graph.vertices();
        let mut labels = Vec::with_capacity(vertices * reduced.origins.len());
        let mut tree = vec![Label::UNREACHED; vertices];
        let mut rows = reduced.rows(demand);
        let mut baseline = Score::default();
        for origin in 0..reduced.origins.len() {
            baseline += rows.plant(origin, &mut tree);
            labels.extend_from_slice(&tree);
        }
        Self {
            baseline,
            cost: baseline.cost,
            moved: vec![0; rows.flow.len()],
            blocked: vec![0; rows.flow.len()],
            flow: rows.flow,
            vertices,
            labels,
            repair: Repair::new(&reduced.graph),
            log: Vec::new(),
            frames: Vec::new(),
            users: Vec::new(),
        }
    }

    /// The trips that have a route.
    pub fn routed(&self, reduced: &Reduced) -> Trips {
        let trees = self
            .labels
            .chunks_exact(self.vertices.max(1))
            .zip(&reduced.origins);
        trees
            .map(|(tree, &origin)| tree[origin as usize].flow)
            .sum()
    }

    /// The closed series, oldest first.
    pub fn closed(&self) -> impl ExactSizeIterator<Item = Series> {
        self.frames.iter().map(|frame| frame.series)
    }

    /// Closes `series`, or returns false and changes nothing if that would strand a trip.
    pub fn close(&mut self, reduced: &Reduced, series: Series) -> bool {
        self.frames.push(Frame {
            series,
            logged: self.log.len(),
            cost: self.cost,
            flow: self.flow.clone(),
            moved: self.moved.clone(),
        });
        reduced.block(series, &mut self.blocked);
        let (graph, arcs) = (&reduced.graph, &reduced.arcs_of[series]);
        for origin in 0..reduced.origins.len() {
            let tree = &self.labels[origin * self.vertices..][..self.vertices];
            if !arcs
                .iter()
                .any(|&arc| tree[graph.arcs[arc as usize].head as usize].parent() == arc)
            {
                continue;
            }
            let (added, stranded) = self.repair.run(graph, &self.blocked, tree, arcs, true);
            if stranded > 0 {
                self.reopen(reduced);
                return false;
            }
            self.cost += added;
            self.graft(graph, origin);
        }
        true
    }

    /// Reopens the series closed last.
    pub fn reopen(&mut self, reduced: &Reduced) {
        let Some(frame) = self.frames.pop() else {
            return;
        };
        for (index, label) in self.log.drain(frame.logged..).rev() {
            self.labels[index as usize] = label;
        }
        (self.cost, self.flow, self.moved) = (frame.cost, frame.flow, frame.moved);
        reduced.unblock(frame.series, &mut self.blocked);
    }

    /// Reopens and closes what it takes to have just `set` closed. False if that strands a trip.
    pub fn move_to(&mut self, reduced: &Reduced, set: &[Series]) -> bool {
        let shared = self
            .closed()
            .take_while(|series| set.contains(series))
            .count();
        while self.frames.len() > shared {
            self.reopen(reduced);
        }
        set.iter().all(|&series| {
            self.frames[..shared]
                .iter()
                .any(|frame| frame.series == series)
                || self.close(reduced, series)
        })
    }

    /// The cost that closing `series` would add, if that is at least `need` and strands nothing.
    ///
    /// `extras` holds the local detour of each of its arcs. Origin by origin, those bounds give way
    /// to exact values, and the work ends as soon as the sum falls short.
    pub fn gain(
        &mut self,
        reduced: &Reduced,
        series: Series,
        extras: &[Cost],
        need: Total,
    ) -> Option<Total> {
        let (graph, arcs) = (&reduced.graph, &reduced.arcs_of[series]);
        self.users.clear();
        let mut bound = 0;
        for (origin, tree) in self.labels.chunks_exact(self.vertices).enumerate() {
            let mut share = 0;
            for (&arc, &extra) in arcs.iter().zip(extras) {
                let label = tree[graph.arcs[arc as usize].head as usize];
                if label.parent() == arc {
                    share += product(label.flow, extra);
                }
            }
            if share > 0 {
                self.users.push((origin, share));
                bound += share;
            }
        }
        reduced.block(series, &mut self.blocked);
        let holds = self.users.iter().all(|&(origin, share)| {
            let tree = &self.labels[origin * self.vertices..][..self.vertices];
            let (added, stranded) = self.repair.run(graph, &self.blocked, tree, arcs, false);
            bound = bound + added - share;
            stranded == 0 && bound >= need
        });
        reduced.unblock(series, &mut self.blocked);
        (holds && bound >= need).then_some(bound)
    }

    /// Whether reopening the closed `series` alone would shorten no trip.
    pub fn is_idle(&mut self, reduced: &Reduced, series: Series) -> bool {
        let graph = &reduced.graph;
        reduced.unblock(series, &mut self.blocked);
        let mut queue = Queue::default();
        let mut done_for = vec![usize::MAX; self.vertices];
        // A Dijkstra run over the vertices that come closer, which ends at the first with trips.
        let shortens = self
            .labels
            .chunks_exact(self.vertices)
            .enumerate()
            .any(|(origin, tree)| {
                let offer = |queue: &mut Queue, arc: u32, from: Cost| {
                    let super::Arc { head, cost, .. } = graph.arcs[arc as usize];
                    if self.blocked[arc as usize] == 0
                        && from + cost < tree[head as usize].distance()
                    {
                        queue.push(from + cost, head);
                    }
                };
                for &arc in &reduced.arcs_of[series] {
                    offer(
                        &mut queue,
                        arc,
                        tree[graph.arcs[arc as usize].tail as usize].distance(),
                    );
                }
                while let Some((distance, vertex)) = queue.pop() {
                    if tree[vertex as usize].flow > 0 {
                        return true;
                    }
                    if std::mem::replace(&mut done_for[vertex as usize], origin) != origin {
                        graph.leaving[vertex]
                            .iter()
                            .for_each(|hop| offer(&mut queue, hop.arc, distance));
                    }
                }
                false
            });
        reduced.block(series, &mut self.blocked);
        !shortens
    }

    /// Writes the last repair into its tree, and moves the flows to match.
    fn graft(&mut self, graph: &Graph, origin: usize) {
        let first = origin * self.vertices;
        let mut tree = Rewrite {
            graph,
            first: first as u32,
            labels: &mut self.labels[first..][..self.vertices],
            log: &mut self.log,
            flow: &mut self.flow,
        };
        let repair = &self.repair;
        // Trips first gather at one vertex above the closure, and then spread from there to where
        // they now enter. Both moves end where the two paths meet, not at the origin.
        let mut gathered = None;
        for root in repair.roots() {
            let label = tree.labels[root.vertex as usize];
            let above = graph.arcs[label.parent() as usize].tail;
            if repair.place(above).is_none() {
                tree.shift(above, *gathered.get_or_insert(above), label.flow);
            }
        }
        for orphan in &repair.orphans {
            let old = tree.labels[orphan.vertex as usize];
            tree.flow[old.parent() as usize] -= old.flow;
            let new = Label::new(old.distance() + orphan.extra, orphan.via, orphan.trips);
            tree.set(
                orphan.vertex,
                if orphan.settled {
                    new
                } else {
                    Label::UNREACHED
                },
            );
        }
        for &index in repair.settled.iter().rev() {
            let orphan = &repair.orphans[index as usize];
            let trips = tree.labels[orphan.vertex as usize].flow;
            tree.flow[orphan.via as usize] += trips;
            self.moved[orphan.via as usize] += trips;
            let mut above = graph.arcs[orphan.via as usize].tail;
            if repair.place(above).is_some() {
                tree.labels[above as usize].flow += trips;
            } else if let Some(gathered) = gathered.filter(|_| trips > 0) {
                tree.shift(gathered, above, trips);
                while let Some(arc) = tree.labels[above as usize].arc() {
                    self.moved[arc] += trips;
                    above = graph.arcs[arc].tail;
                }
            }
        }
    }
}

/// One tree, changed through the undo log.
struct Rewrite<'a> {
    graph: &'a Graph,
    first: u32,
    labels: &'a mut [Label],
    log: &'a mut Vec<(u32, Label)>,
    flow: &'a mut [Trips],
}

impl Rewrite<'_> {
    #[inline]
    fn set(&mut self, vertex: Vertex, label: Label) {
        let old = std::mem::replace(&mut self.labels[vertex as usize], label);
        self.log.push((self.first + vertex, old));
    }

    /// Lets `trips` that ran to `from` run to `to` instead. Over zero-cost arcs the two walks may
    /// pass each other; their changes then cancel further up.
    fn shift(&mut self, mut from: Vertex, mut to: Vertex, trips: Trips) {
        while from != to && trips > 0 {
            let (old, new) = (self.labels[from as usize], self.labels[to as usize]);
            let (vertex, mut label, change) =
                match new.arc().is_some() && new.distance() >= old.distance() {
                    true => (&mut to, new, trips),
                    false => (&mut from, old, trips.wrapping_neg()),
                };
            let arc = label.parent() as usize;
            label.flow = label.flow.wrapping_add(change);
            self.flow[arc] = self.flow[arc].wrapping_add(change);
            self.set(*vertex, label);
            *vertex = self.graph.arcs[arc].tail;
        }
    }
}
