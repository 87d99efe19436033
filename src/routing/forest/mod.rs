//! One shortest-path tree per origin, kept up to date as series close and reopen.

mod gain;
mod graft;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

use super::dijkstra::Queue;
use super::{Arc, Label, Reduced, Repair, Score, Series, Vertex};
use crate::network::{Cost, Demand, Total, Trips};
use gain::Gauge;
use graft::Grafter;

/// Every tree at this stride is enough to show that a link is not idle, nearly always.
const GLANCE: usize = 16;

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
    /// The trips that have a route.
    pub routed: Trips,
    origins: Vec<Vertex>,
    vertices: usize,
    labels: Vec<Label>,
    blocked: Vec<u8>,
    repair: Repair,
    grafter: Grafter,
    gauge: Gauge,
    log: Vec<(u32, Label)>,
    frames: Vec<Frame>,
}

impl Forest {
    /// Bytes that a forest needs, with a sample of it, and room to log `depth` closures that each move a third.
    pub fn bytes(reduced: &Reduced, depth: usize) -> u64 {
        let label = size_of::<Label>() + (depth - 1).min(9) * size_of::<(u32, Label)>() / 3;
        let trees = reduced.origins.len()
            + if depth > 1 {
                reduced
                    .origins
                    .len()
                    .min(48)
                    .max(reduced.origins.len() / 16)
            } else {
                0
            };
        trees as u64 * reduced.graph.vertices() as u64 * label as u64
    }

    /// One Dijkstra run for every `stride`-th origin. With a stride above 1 it is only a sample.
    pub fn new(reduced: &Reduced, demand: &Demand, stride: usize) -> Self {
        let vertices = reduced.graph.vertices();
        let numbers = (stride / 2..reduced.origins.len()).step_by(stride);
        let origins: Vec<Vertex> = numbers
            .clone()
            .map(|origin| reduced.origins[origin])
            .collect();
        let mut labels = Vec::with_capacity(vertices * origins.len());
        let mut tree = vec![Label::UNREACHED; vertices];
        let mut rows = reduced.rows(demand);
        let (mut baseline, mut routed) = (Score::default(), 0);
        for origin in numbers {
            baseline += rows.plant(origin, &mut tree);
            routed += tree[reduced.origins[origin] as usize].flow;
            labels.extend_from_slice(&tree);
        }
        Self {
            baseline,
            cost: baseline.cost,
            routed,
            moved: vec![0; rows.flow.len()],
            blocked: vec![0; rows.flow.len()],
            flow: rows.flow,
            vertices,
            labels,
            repair: Repair::new(&reduced.graph),
            grafter: Grafter::new(vertices),
            gauge: Gauge::new(reduced, demand),
            origins,
            log: Vec::new(),
            frames: Vec::new(),
        }
    }

    /// The closed series, oldest first.
    pub fn closed(&self) -> impl ExactSizeIterator<Item = Series> {
        self.frames.iter().map(|frame| frame.series)
    }

    /// Closes `series`, or returns false and changes nothing if that would strand a trip.
    pub fn close(&mut self, reduced: &Reduced, series: Series) -> bool {
        self.close_in(reduced, series, 1)
    }

    /// Closes `series` in every `stride`-th tree only.
    fn close_in(&mut self, reduced: &Reduced, series: Series, stride: usize) -> bool {
        self.frames.push(Frame {
            series,
            logged: self.log.len(),
            cost: self.cost,
            flow: self.flow.clone(),
            moved: self.moved.clone(),
        });
        reduced.block(series, &mut self.blocked);
        let (graph, arcs) = (&reduced.graph, &reduced.arcs_of[series]);
        for origin in (0..self.origins.len()).step_by(stride) {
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

    /// A closed series whose reopening alone would shorten no trip.
    pub fn idle_series(&mut self, reduced: &Reduced) -> Option<Series> {
        let closed: Vec<Series> = self.closed().collect();
        closed
            .into_iter()
            .rev()
            .find(|&series| self.is_idle(reduced, series, 1))
    }

    /// Whether a closed series would be idle if `series` closed too, which must strand nothing.
    pub fn would_idle(&mut self, reduced: &Reduced, series: Series) -> bool {
        let mut doubtful: Vec<Series> = self.closed().collect();
        for stride in [GLANCE, 1] {
            if !doubtful.is_empty() && self.close_in(reduced, series, stride) {
                doubtful.retain(|&other| self.is_idle(reduced, other, stride));
                self.reopen(reduced);
            }
        }
        !doubtful.is_empty()
    }

    /// Whether reopening the closed `series` would shorten no trip in every `stride`-th tree.
    fn is_idle(&mut self, reduced: &Reduced, series: Series, stride: usize) -> bool {
        let graph = &reduced.graph;
        reduced.unblock(series, &mut self.blocked);
        let mut queue = Queue::default();
        let mut done_for = vec![usize::MAX; self.vertices];
        // A Dijkstra run over the vertices that come closer, which ends at the first with trips.
        let shortens = self
            .labels
            .chunks_exact(self.vertices)
            .enumerate()
            .step_by(stride)
            .any(|(origin, tree)| {
                let offer = |queue: &mut Queue, arc: u32, from: Cost| {
                    let Arc { head, cost, .. } = graph.arcs[arc as usize];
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
}
