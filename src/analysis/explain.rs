//! What one closure does, and to whom.

use std::cmp::Reverse;

use serde::{Deserialize, Serialize};

use super::zones::ZoneGraph;
use crate::network::{Cost, LinkId, NodeId, Total, Trips};
use crate::routing::{Components, Graph, Label, Repair, Roads, Score, Vertex, product};
use crate::search::Problem;

/// The length of the list of hardest-hit trips.
const HARDEST: usize = 10;

/// An origin whose trips the closure lengthens or strands.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct OriginImpact {
    pub node: NodeId,
    /// Its trips that had a route before.
    pub trips: Trips,
    pub added: Total,
    pub stranded: Trips,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct HitTrip {
    pub origin: NodeId,
    pub destination: NodeId,
    pub trips: Trips,
    pub before: Cost,
    /// None if stranded.
    pub after: Option<Cost>,
}

impl HitTrip {
    /// Stranded trips come first, then the longest detours; of equals, those made most often.
    fn hardship(&self) -> (Cost, Trips, Reverse<(NodeId, NodeId)>) {
        let extra = self.after.map_or(Cost::MAX, |after| after - self.before);
        (extra, self.trips, Reverse((self.origin, self.destination)))
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Explanation {
    pub closure: Vec<LinkId>,
    pub baseline: Score,
    pub score: Score,
    /// What the trips that still have a route pay on top.
    pub added: Total,
    /// The same, and the trips stranded, with each link of the closure closed alone.
    pub alone: Vec<(Total, Trips)>,
    /// Trips gained or lost on each link, both directions together.
    pub flow_change: Vec<i64>,
    pub origins: Vec<OriginImpact>,
    /// The hardest-hit trip of each origin, hardest first, with no destination twice.
    pub hardest: Vec<HitTrip>,
    /// Open links in places that have lost their way to or from the rest of their network.
    pub cut_off: Vec<LinkId>,
}

/// One tree and a few repairs per origin. Trips that keep their route change no flow.
pub fn explain(problem: &Problem, closure: &[LinkId]) -> Explanation {
    let zones = ZoneGraph::new(problem);
    let (reduced, graph) = (&zones.reduced, &zones.reduced.graph);
    let together = reduced.arcs_of_links(closure);
    let apart: Vec<Vec<u32>> = closure
        .iter()
        .map(|&link| reduced.arcs_of_links(&[link]))
        .collect();
    let mut result = Explanation {
        closure: closure.to_vec(),
        alone: vec![(0, 0); closure.len()],
        ..Explanation::default()
    };
    let mut change = vec![0; graph.arcs.len()];
    let mut tree = vec![Label::UNREACHED; graph.vertices()];
    let (mut rows, mut repair) = (reduced.rows(&problem.demand), Repair::new(graph));
    for (origin, node) in zones.origins() {
        let intact = rows.plant(origin, &mut tree);
        for (arcs, alone) in apart.iter().zip(&mut result.alone) {
            let (added, stranded) = repair.without(graph, &tree, arcs);
            *alone = (alone.0 + added, alone.1 + stranded);
        }
        let (added, stranded) = repair.without(graph, &tree, &together);
        move_flows(graph, &tree, &repair, &mut change);
        let hit = repair
            .orphans
            .iter()
            .filter(|orphan| orphan.trips > 0 && orphan.extra > 0);
        let hit = hit.filter_map(|orphan| {
            let before = tree[orphan.vertex as usize].distance();
            let after = orphan.settled.then(|| before + orphan.extra);
            let destination = zones.zone_at[orphan.vertex as usize]?;
            Some(HitTrip {
                origin: node,
                destination,
                trips: orphan.trips,
                before,
                after,
            })
        });
        let lost: Total = hit
            .clone()
            .filter(|trip| trip.after.is_none())
            .map(|trip| product(trip.trips, trip.before))
            .sum();
        result.baseline += intact;
        result.score += Score {
            cost: intact.cost + added - lost,
            stranded: intact.stranded + stranded,
        };
        result.added += added;
        if let Some(hardest) = hit.max_by_key(HitTrip::hardship) {
            let trips = tree[reduced.origins[origin] as usize].flow;
            result.origins.push(OriginImpact {
                node,
                trips,
                added,
                stranded,
            });
            result.hardest.push(hardest);
        }
    }
    result.origins.sort_unstable_by_key(|origin| origin.node);
    result
        .hardest
        .sort_unstable_by_key(|trip| Reverse(trip.hardship()));
    let mut seen = vec![false; problem.network.nodes.len()];
    result
        .hardest
        .retain(|trip| !std::mem::replace(&mut seen[trip.destination.index()], true));
    result.hardest.truncate(HARDEST);
    result.flow_change = zones.per_link(problem, &change);
    if result.score.stranded > result.baseline.stranded {
        result.cut_off = cut_off(problem, closure);
    }
    result
}

/// Adds to `change` what the last repair of `tree` takes off each arc and puts on it.
fn move_flows(graph: &Graph, tree: &[Label], repair: &Repair, change: &mut [i64]) {
    let mut carry_up = |arc: u32, trips: i64| {
        change[arc as usize] += trips;
        let mut above: Vertex = graph.arcs[arc as usize].tail;
        let orphan = repair.place(above);
        while let Some(arc) = tree[above as usize]
            .arc()
            .filter(|_| orphan.is_none() && trips != 0)
        {
            change[arc] += trips;
            above = graph.arcs[arc].tail;
        }
        orphan
    };
    let mut flow = Vec::new();
    for orphan in &repair.orphans {
        let old = tree[orphan.vertex as usize];
        carry_up(old.parent(), -(old.flow as i64));
        flow.push(orphan.trips as i64);
    }
    for &index in repair.settled.iter().rev() {
        let trips = flow[index as usize];
        if let Some(parent) = carry_up(repair.orphans[index as usize].via, trips) {
            flow[parent] += trips;
        }
    }
}

/// Links at nodes that have left the largest remnant of their strongly connected component.
fn cut_off(problem: &Problem, closure: &[LinkId]) -> Vec<LinkId> {
    let roads = Roads::new(&problem.network);
    let [before, after] =
        [&[], closure].map(|closed| Components::new(&roads.graph, &roads.blocked(closed)));
    let remnant = |component: u32| {
        let parts = before.members[component]
            .iter()
            .map(|&vertex| after.of[vertex as usize]);
        parts.max_by_key(|&part| (after.members[part].len(), part))
    };
    let remnants: Vec<Option<u32>> = (0..before.len() as u32).map(remnant).collect();
    let has_left =
        |node: NodeId| remnants[before.of[node.index()] as usize] != Some(after.of[node.index()]);
    let affected = |id: &LinkId| {
        let link = problem.network.link(*id);
        !closure.contains(id)
            && link.arcs().next().is_some()
            && (has_left(link.from) || has_left(link.to))
    };
    problem.network.link_ids().filter(affected).collect()
}
