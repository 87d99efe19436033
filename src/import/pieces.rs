//! Connected pieces, and the main network that zones attach to.

use super::groups::Groups;
use super::report::{Kind, Report};
use crate::network::{LinkId, Network};

/// Disjoint sets of indices. A set's root is its lowest member.
pub struct Sets(Vec<u32>);

impl Sets {
    pub fn new(members: usize) -> Self {
        Self((0..members as u32).collect())
    }

    /// Adds sets of one until there are so many members.
    pub fn grow(&mut self, members: usize) {
        self.0.extend(self.0.len() as u32..members as u32);
    }

    pub fn root(&mut self, mut member: u32) -> u32 {
        while self.0[member as usize] != member {
            self.0[member as usize] = self.0[self.0[member as usize] as usize];
            member = self.0[member as usize];
        }
        member
    }

    pub fn join(&mut self, a: u32, b: u32) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b) as usize] = a.min(b);
    }
}

/// For each node, whether it is in the main network: the largest set of nodes that can all reach
/// one another. Reports the links outside it.
pub fn main_network(network: &Network, report: &mut Report) -> Vec<bool> {
    let nodes = network.nodes.len();
    let arcs = || network.links.iter().flat_map(|link| link.arcs());
    let ahead = Groups::new(nodes, arcs().map(|(tail, head, _)| (tail.0, head.0)));
    let behind = Groups::new(nodes, arcs().map(|(tail, head, _)| (head.0, tail.0)));

    // Kosaraju: in reverse finishing order, each backward search covers one strong component.
    let mut seen = vec![false; nodes];
    let mut finished = Vec::with_capacity(nodes);
    for node in 0..nodes as u32 {
        explore(&ahead, node, &mut seen, &mut finished);
    }
    seen.fill(false);
    let mut largest = Vec::new();
    for &node in finished.iter().rev() {
        let mut component = Vec::new();
        explore(&behind, node, &mut seen, &mut component);
        if component.len() > largest.len() {
            largest = component;
        }
    }

    let reach = |arcs| {
        let mut seen = vec![false; nodes];
        if let Some(&start) = largest.first() {
            explore(arcs, start, &mut seen, &mut Vec::new());
        }
        seen
    };
    let (reached, reaches) = (reach(&ahead), reach(&behind));
    describe(network, &reached, &reaches, report);
    reached
        .iter()
        .zip(&reaches)
        .map(|(a, b)| *a && *b)
        .collect()
}

/// Appends the unseen nodes that `start` leads to, each after all those it leads to first.
fn explore(arcs: &Groups, start: u32, seen: &mut [bool], finished: &mut Vec<u32>) {
    if std::mem::replace(&mut seen[start as usize], true) {
        return;
    }
    let mut stack = vec![(start, arcs.of(start).iter())];
    while let Some((node, heads)) = stack.last_mut() {
        if let Some(&head) = heads.find(|&&head| !seen[head as usize]) {
            seen[head as usize] = true;
            stack.push((head, arcs.of(head).iter()));
        } else {
            finished.push(*node);
            stack.pop();
        }
    }
}

fn describe(network: &Network, reached: &[bool], reaches: &[bool], report: &mut Report) {
    let (mut apart, mut no_way_out, mut no_way_in) = (Vec::new(), Vec::new(), Vec::new());
    for id in network.link_ids() {
        let link = network.link(id);
        let both = |nodes: &[bool]| nodes[link.from.index()] && nodes[link.to.index()];
        match (both(reached), both(reaches)) {
            (true, true) => {}
            (true, false) => no_way_out.push(id),
            (false, true) => no_way_in.push(id),
            (false, false) => apart.push(id),
        }
    }
    let mut add = |key, links: Vec<LinkId>, text| {
        report.add(
            Kind::Unreachable
                .entry(key, links.len(), text)
                .warn()
                .on(links),
        );
    };
    add(
        "links_apart",
        apart,
        "# [link has|links have] no route to or from the main network.",
    );
    add(
        "links_no_way_out",
        no_way_out,
        "# [link|links] can be reached from the main network, but one-way roads leave no way back.",
    );
    add(
        "links_no_way_in",
        no_way_in,
        "# [link leads|links lead] to the main network, but one-way roads leave no way in.",
    );
}
