//! Removes vertices without trips, joining each arc into one to each arc out of it.

use crate::network::{COST_TOTAL, LinkId};
use crate::routing::Arc;
use crate::routing::dijkstra::NO_ARC;

/// The most arcs that bypassing one vertex may make.
const MOST_JOINED: usize = 24;

/// An arc that stands for a run of links.
pub struct Stretch {
    pub arc: Arc,
    /// The closable links on it, in order of index. Closing any of them blocks it.
    pub links: Vec<LinkId>,
}

/// Bypasses a vertex not in `keep` when that leaves fewer arcs, as on a chain, or when one link is
/// its only way in or out. That link has no local detour, but the stretches through it do.
pub fn bypass(stretches: Vec<Stretch>, keep: &[bool]) -> Vec<Stretch> {
    let mut work = Work {
        stretches: Vec::new(),
        entering: vec![Vec::new(); keep.len()],
        leaving: vec![Vec::new(); keep.len()],
        live: 0,
    };
    stretches.into_iter().for_each(|stretch| work.add(stretch));
    // A vertex next to one just bypassed waits a round, so a long chain halves each time.
    let mut waits_until = vec![0; keep.len()];
    let mut due: Vec<usize> = (0..keep.len()).collect();
    let mut round = 0;
    while !due.is_empty() {
        round += 1;
        for vertex in std::mem::take(&mut due) {
            if keep[vertex] || waits_until[vertex] > round {
                continue;
            }
            for neighbour in work.bypass(vertex) {
                if std::mem::replace(&mut waits_until[neighbour], round + 1) <= round {
                    due.push(neighbour);
                }
            }
        }
    }
    work.stretches.into_iter().flatten().collect()
}

struct Work {
    stretches: Vec<Option<Stretch>>,
    entering: Vec<Vec<usize>>,
    leaving: Vec<Vec<usize>>,
    live: usize,
}

impl Work {
    fn add(&mut self, stretch: Stretch) {
        self.leaving[stretch.arc.tail as usize].push(self.stretches.len());
        self.entering[stretch.arc.head as usize].push(self.stretches.len());
        self.stretches.push(Some(stretch));
        self.live += 1;
    }

    /// Bypasses `vertex` if that pays, and returns the neighbours it had.
    fn bypass(&mut self, vertex: usize) -> Vec<usize> {
        let [ins, outs] = [&mut self.entering[vertex], &mut self.leaving[vertex]].map(|list| {
            list.retain(|&index| self.stretches[index].is_some());
            Vec::from_iter(
                list.iter()
                    .filter_map(|&index| self.stretches[index].as_ref()),
            )
        });
        if ins.len().saturating_mul(outs.len()) > MOST_JOINED
            || self.live + MOST_JOINED >= NO_ARC as usize
        {
            return Vec::new();
        }
        let pairs = ins
            .iter()
            .flat_map(|first| outs.iter().map(move |second| (first, second)));
        let joined: Vec<Stretch> = pairs
            .filter_map(|(first, second)| join(first, second))
            .collect();
        if joined.len() >= ins.len() + outs.len() && !share_a_link(&ins) && !share_a_link(&outs) {
            return Vec::new();
        }
        let tails = ins.iter().map(|stretch| stretch.arc.tail as usize);
        let neighbours = tails
            .chain(outs.iter().map(|stretch| stretch.arc.head as usize))
            .collect();
        for index in self.entering[vertex]
            .drain(..)
            .chain(self.leaving[vertex].drain(..))
        {
            self.stretches[index] = None;
            self.live -= 1;
        }
        joined.into_iter().for_each(|stretch| self.add(stretch));
        neighbours
    }
}

/// One stretch after the other, unless that must repeat a vertex: no route needs to.
fn join(first: &Stretch, second: &Stretch) -> Option<Stretch> {
    let arc = Arc {
        tail: first.arc.tail,
        head: second.arc.head,
        cost: first.arc.cost + second.arc.cost,
    };
    if arc.tail == arc.head || arc.cost >= COST_TOTAL {
        return None;
    }
    let mut links = [first.links.as_slice(), &second.links].concat();
    links.sort();
    links
        .is_sorted_by(|a, b| a < b)
        .then_some(Stretch { arc, links })
}

fn share_a_link(stretches: &[&Stretch]) -> bool {
    stretches.split_first().is_some_and(|(first, others)| {
        let everywhere = |link| {
            others
                .iter()
                .all(|other| other.links.binary_search(link).is_ok())
        };
        first.links.iter().any(everywhere)
    })
}
