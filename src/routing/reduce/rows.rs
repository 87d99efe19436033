//! The demand as a reduced graph sees it, one origin at a time.

use super::Reduced;
use crate::network::{Cost, Demand, NodeId, Total, Trips};
use crate::routing::{Dijkstra, Label, Reach, Score, Vertex, product};

/// Grows and loads each origin's tree in the intact network.
pub struct Rows<'a> {
    /// The flow on each arc, over the trees planted so far.
    pub flow: Vec<Trips>,
    reduced: &'a Reduced,
    demand: &'a Demand,
    dijkstra: Dijkstra,
    open: Vec<u8>,
    reach: Reach,
    tolls: Vec<Cost>,
    /// The origin's trips to each vertex, and the tolls that they pay in all.
    trips: Vec<Trips>,
    paid: Vec<Total>,
}

impl<'a> Rows<'a> {
    pub(super) fn new(reduced: &'a Reduced, demand: &'a Demand) -> Self {
        let graph = &reduced.graph;
        Self {
            flow: vec![0; graph.arcs.len()],
            reduced,
            demand,
            dijkstra: Dijkstra::default(),
            open: vec![0; graph.arcs.len()],
            reach: Reach::default(),
            tolls: Vec::new(),
            trips: vec![0; graph.vertices()],
            paid: vec![0; graph.vertices()],
        }
    }

    /// Fills `tree` with the routes and flows of origin number `origin`, and scores its trips.
    pub fn plant(&mut self, origin: usize, tree: &mut [Label]) -> Score {
        let reduced = self.reduced;
        self.trips.fill(0);
        self.paid.fill(0);
        let stranded = reduced.sources(origin).map(|node| self.read(node)).sum();
        self.dijkstra
            .grow(&reduced.graph, &self.open, reduced.origins[origin], tree);
        self.dijkstra
            .load(&reduced.graph, &self.trips, tree, &mut self.flow);
        let cost = self.cost_to(tree, 0..tree.len() as Vertex);
        Score { cost, stranded }
    }

    /// What the trips to `vertices` cost in the tree last planted, tolls included.
    pub fn cost_to(&self, tree: &[Label], vertices: impl Iterator<Item = Vertex>) -> Total {
        let cost = |at: usize| self.paid[at] + product(self.trips[at], tree[at].distance());
        vertices.map(|vertex| cost(vertex as usize)).sum()
    }

    /// Adds the trips from `node` that have a route, and returns the others. Reach is judged before
    /// folding, since a folded one-way bridge would seem to go both ways.
    fn read(&mut self, node: NodeId) -> Trips {
        let Reduced {
            roads,
            components,
            fold,
            ..
        } = self.reduced;
        let start = roads.start(node);
        self.reach
            .spread(&components.below, components.of[start as usize]);
        fold.tolls(start, &mut self.tolls);
        let everywhere = self.reach.found.len() == components.len();
        let mut stranded = 0;
        self.demand.each_from(node, |destination, trips| {
            if everywhere || self.reach.has(components.of[destination.index()]) {
                let vertex = self.reduced.end(destination) as usize;
                self.trips[vertex] += trips;
                self.paid[vertex] += product(trips, self.tolls[fold.piece(destination.0)]);
            } else {
                stranded += trips;
            }
        });
        stranded
    }
}
