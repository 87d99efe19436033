//! The nearest of several sources, along the roads.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::groups::Groups;

/// An arc's tail, head and length.
pub type Arc = (u32, u32, u64);

/// A directed graph for occasional searches.
pub struct Graph {
    arcs: Vec<Arc>,
    leaving: Groups,
    nodes: usize,
}

impl Graph {
    pub fn new(nodes: usize, arcs: Vec<Arc>) -> Self {
        let leaving = Groups::new(
            nodes,
            arcs.iter().zip(0..).map(|(arc, index)| (arc.0, index)),
        );
        Self {
            arcs,
            leaving,
            nodes,
        }
    }

    /// The head and length of each arc that leaves `node`.
    pub fn leaving(&self, node: u32) -> impl Iterator<Item = (u32, u64)> {
        let arcs = self
            .leaving
            .of(node)
            .iter()
            .map(|&arc| self.arcs[arc as usize]);
        arcs.map(|(_, head, length)| (head, length))
    }

    /// For each node that can be reached, its distance from the nearest source, and that source.
    /// Routes pass only nodes that are `through`.
    pub fn nearest(
        &self,
        sources: &[u32],
        through: &dyn Fn(u32) -> bool,
    ) -> Vec<Option<(u64, u32)>> {
        let mut labels = vec![None; self.nodes];
        let mut queue: BinaryHeap<_> = sources
            .iter()
            .map(|&node| Reverse((0, node, node)))
            .collect();
        while let Some(Reverse((distance, source, node))) = queue.pop() {
            if labels[node as usize].is_some() {
                continue;
            }
            labels[node as usize] = Some((distance, source));
            if node == source || through(node) {
                let open = self
                    .leaving(node)
                    .filter(|&(head, _)| labels[head as usize].is_none());
                queue.extend(open.map(|(head, length)| Reverse((distance + length, source, head))));
            }
        }
        labels
    }
}
