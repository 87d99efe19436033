//! What closing one more series adds, worked out only as far as it takes to see that it is too little.
//!
//! Each origin that uses the series starts with a ceiling: its flow times the local detour. A repair
//! replaces that with the exact value, and also lowers the ceilings of all origins whose way to the
//! series leads through this one, since their trips can follow its new routes. So a few well-spread
//! repairs rule out most series.

use super::Forest;
use crate::network::{Cost, Demand, NodeId, Pattern, Total, Trips};
use crate::routing::graph::Hop;
use crate::routing::{Graph, Reduced, Repair, Series, Vertex, product};

const NONE: u32 = u32::MAX;
/// Before going origin by origin, the origins are split into about this many parts, and one repair
/// stands for each part.
const PARTS: [Total; 5] = [1, 4, 12, 36, 108];
/// With fewer origins than this, working out who follows whom costs more than it saves.
const FEW_USERS: usize = 8;

/// What one origin's repair says about those that follow it.
#[derive(Clone, Copy)]
struct Lead {
    /// No destination is farther by more than this.
    most: Cost,
    /// Under weighted demand: the destinations' weights × their added distance, in all, and counting
    /// only what exceeds half of `most`.
    weighted: [Total; 2],
}

/// An origin whose tree holds the series.
#[derive(Clone, Copy)]
struct User {
    origin: u32,
    /// What it adds at most; exact once `repaired`.
    ceiling: Total,
    repaired: bool,
    /// If it uses just one arc of the series: that arc's place in it, the distance to it, and its flow.
    single: Option<(u32, Cost, Trips)>,
    /// The next user on its way to that arc.
    ahead: u32,
    /// Its own if repaired, or else that of the nearest repaired user ahead.
    lead: Option<Lead>,
    /// The ceilings behind it that no chosen repair stands for.
    behind: Total,
}

pub struct Gauge {
    /// Under weighted demand, the weight that starts and ends at each vertex. Trips between two
    /// vertices are at most their product.
    weights: Option<Vec<(Trips, Trips)>>,
    users: Vec<User>,
    /// The place among the users of the origin at each vertex.
    user_at: Vec<u32>,
}

impl Gauge {
    pub fn new(reduced: &Reduced, demand: &Demand) -> Self {
        let vertices = reduced.graph.vertices();
        let gather = |of_nodes: &[Trips]| {
            let mut weights = vec![(0, 0); vertices];
            for (node, &weight) in of_nodes.iter().enumerate().filter(|node| *node.1 > 0) {
                weights[reduced.start(NodeId::new(node)) as usize].0 += weight;
                weights[reduced.end(NodeId::new(node)) as usize].1 += weight;
            }
            weights
        };
        let weights = if let Pattern::Weights(of_nodes) = &demand.pattern {
            Some(gather(of_nodes))
        } else {
            None
        };
        Self {
            weights,
            users: Vec::new(),
            user_at: vec![NONE; vertices],
        }
    }

    /// What the last repair, beneath one arc whose local detour adds `local`, says about followers.
    fn lead(&self, repair: &Repair, local: Cost) -> Lead {
        let most = repair.orphans[0].extra.min(local);
        let mut weighted = [0; 2];
        for (orphan, weights) in repair.orphans.iter().zip(self.weights.iter().cycle()) {
            let (extra, weight) = (
                if orphan.settled { orphan.extra } else { most },
                weights[orphan.vertex as usize].1,
            );
            weighted[0] += product(weight, extra);
            weighted[1] += product(weight, extra.saturating_sub(most / 2));
        }
        Lead { most, weighted }
    }

    /// Lowers each ceiling by the nearest repair ahead, and returns their sum.
    fn follow(&mut self, origins: &[Vertex]) -> Total {
        for place in 0..self.users.len() {
            let lead = self
                .users
                .get(self.users[place].ahead as usize)
                .and_then(|ahead| ahead.lead);
            let user = &mut self.users[place];
            let (Some(lead), Some((.., flow)), false) = (lead, user.single, user.repaired) else {
                continue;
            };
            (user.lead, user.ceiling) = (Some(lead), user.ceiling.min(product(flow, lead.most)));
            if let Some(weights) = &self.weights {
                let own = Total::from(weights[origins[user.origin as usize] as usize].0);
                user.ceiling = user
                    .ceiling
                    .min(own * lead.weighted[0])
                    .min(product(flow, lead.most / 2) + own * lead.weighted[1]);
            }
        }
        self.users.iter().map(|user| user.ceiling).sum()
    }

    /// Users to repair next: each has ceilings of at least `part` behind it that no other stands for,
    /// or heads a line with a good share of that.
    fn choose(&mut self, part: Total) -> Vec<usize> {
        let mut chosen = Vec::new();
        for place in (0..self.users.len()).rev() {
            let user = &mut self.users[place];
            let (behind, ahead) = (std::mem::take(&mut user.behind), user.ahead);
            if user.repaired {
                continue;
            }
            let onward = behind + user.ceiling;
            match self.users.get_mut(ahead as usize) {
                Some(ahead) if behind < part => ahead.behind += onward,
                _ => chosen.extend((4 * behind >= part).then_some(place)),
            }
        }
        chosen
    }
}

impl Forest {
    /// The cost that closing `series` would add, if that is at least `need` and strands nothing.
    /// `extras` holds the local detour of each of its arcs.
    pub fn gain(
        &mut self,
        reduced: &Reduced,
        series: Series,
        extras: &[Cost],
        need: Total,
    ) -> Option<Total> {
        let arcs = &reduced.arcs_of[series];
        self.find_users(&reduced.graph, arcs, extras);
        reduced.block(series, &mut self.blocked);
        let gain = self.narrow(&reduced.graph, arcs, extras, need);
        reduced.unblock(series, &mut self.blocked);
        gain
    }

    fn narrow(
        &mut self,
        graph: &Graph,
        arcs: &[u32],
        extras: &[Cost],
        need: Total,
    ) -> Option<Total> {
        let mut bound: Total = self.gauge.users.iter().map(|user| user.ceiling).sum();
        if self.gauge.users.len() >= FEW_USERS && need > 1 {
            self.line_up(graph);
            for parts in PARTS {
                for place in self.gauge.choose(bound / parts + 1) {
                    self.repair_user(graph, arcs, place)?;
                    let lead = self.gauge.users[place]
                        .single
                        .map(|(slot, ..)| self.gauge.lead(&self.repair, extras[slot as usize]));
                    self.gauge.users[place].lead = lead;
                }
                bound = Some(self.gauge.follow(&self.origins)).filter(|&bound| bound >= need)?;
            }
        }
        // The farthest origins have the loosest ceilings.
        for place in (0..self.gauge.users.len()).rev() {
            let User {
                ceiling, repaired, ..
            } = self.gauge.users[place];
            if !repaired && ceiling > 0 && bound >= need {
                bound = bound + self.repair_user(graph, arcs, place)? - ceiling;
            }
        }
        (bound >= need).then_some(bound)
    }

    fn repair_user(&mut self, graph: &Graph, arcs: &[u32], place: usize) -> Option<Total> {
        let user = &mut self.gauge.users[place];
        let tree = &self.labels[user.origin as usize * self.vertices..][..self.vertices];
        let (added, stranded) = self.repair.run(graph, &self.blocked, tree, arcs, false);
        (user.ceiling, user.repaired) = (added, true);
        (stranded == 0).then_some(added)
    }

    fn find_users(&mut self, graph: &Graph, arcs: &[u32], extras: &[Cost]) {
        self.gauge.users.clear();
        for (origin, tree) in (0..).zip(self.labels.chunks_exact(self.vertices)) {
            let (mut ceiling, mut used, mut single) = (0, 0, None);
            for ((slot, &arc), &extra) in (0..).zip(arcs).zip(extras) {
                let label = tree[graph.arcs[arc as usize].head as usize];
                if label.parent() == arc {
                    ceiling += product(label.flow, extra);
                    (used, single) = (used + 1, Some((slot, label.distance(), label.flow)));
                }
            }
            if ceiling > 0 {
                let single = single.filter(|_| used == 1);
                self.gauge.users.push(User {
                    origin,
                    ceiling,
                    repaired: false,
                    single,
                    ahead: NONE,
                    lead: None,
                    behind: 0,
                });
            }
        }
    }

    /// Sorts the users by their distance to the series, and finds for each an earlier one next door
    /// that lies on a shortest way to the same arc.
    fn line_up(&mut self, graph: &Graph) {
        let Gauge { users, user_at, .. } = &mut self.gauge;
        users.sort_unstable_by_key(|user| user.single.map(|(_, distance, _)| distance));
        for place in 0..users.len() {
            let Some((slot, distance, _)) = users[place].single else {
                continue;
            };
            let vertex = self.origins[users[place].origin as usize];
            let leads = |hop: &&Hop| {
                let ahead = users
                    .get(user_at[hop.vertex as usize] as usize)
                    .and_then(|ahead| ahead.single);
                self.blocked[hop.arc as usize] == 0
                    && ahead.is_some_and(|ahead| (ahead.0, ahead.1 + hop.cost) == (slot, distance))
            };
            users[place].ahead = graph.leaving[vertex]
                .iter()
                .find(leads)
                .map_or(NONE, |hop| user_at[hop.vertex as usize]);
            user_at[vertex as usize] = place as u32;
        }
        users
            .iter()
            .for_each(|user| user_at[self.origins[user.origin as usize] as usize] = NONE);
    }
}
