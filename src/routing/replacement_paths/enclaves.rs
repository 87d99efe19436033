//! Enclaves: what lies round a cut arc, a closed arc whose tail cannot reach its head.
//!
//! Closed links have then fenced off some vertices, an *enclave*. A trip over the arc last stood
//! outside it at some x, and next does so at some y. It can take the shortest open route from x to y
//! instead of that *stretch* of its own.
//!
//! ```text
//! x ──╳─→ p ──╳─→ y     p is an enclave; both arcs are charged the way from x to y
//! └───────────────┘
//! ```
//!
//! Stretches for different arcs must not cross, or a trip would be sent from a vertex that it has
//! already gone round. Let a vertex's *size* be the lower of how many it reaches and how many reach
//! it. For some m, all inside a stretch have a size of at most m, and its ends more than m, unless
//! the trip starts or ends there. Two such stretches lie apart or one within the other. Closing
//! more only lowers sizes, so that holds as long as the *witnesses* stay open: the arcs that show
//! the ends to be large.
//!
//! It takes O(arcs of the enclave) for each end, and gives up on large enclaves.

use crate::network::{Cost, Demand};
use crate::routing::dijkstra::{FAR, Queue};
use crate::routing::graph::Hop;
use crate::routing::{Arc, Graph, Lists, Reduced, Series, Vertex};

/// The most vertices inside. It bounds the time that one arc takes.
const MOST_VERTICES: usize = 400;
/// The most pairs (x, y), for the same reason.
const MOST_PAIRS: usize = 400;

/// The ends of a stretch, and the least that it costs.
pub struct Crossing {
    pub ends: (Vertex, Vertex),
    pub saved: Cost,
}

/// An end of some stretches, which must lead to over `most` vertices in one direction.
#[derive(Clone, Copy)]
pub struct End {
    vertex: Vertex,
    direction: Direction,
    most: usize,
}

/// What is known of the trips on a cut arc.
pub enum Fence {
    /// Each has one of these stretches, in any set that also leaves the arcs of `witnesses` open.
    Crossed {
        crossings: Vec<Crossing>,
        ends: Vec<End>,
        witnesses: Vec<u32>,
    },
    /// Every set that holds the closed series strands trips or has an idle link.
    Pointless,
    Unknown,
}

/// The vertices at the other end of a vertex's trips.
#[derive(Clone, Copy, Default)]
struct Partners {
    count: usize,
    first: Vertex,
    last: Vertex,
}

impl Partners {
    fn add(&mut self, vertex: Vertex) {
        if self.count == 0 {
            self.first = vertex;
        }
        self.last = vertex;
        self.count += 1;
    }
}

/// Along the arcs, or against them. It indexes what is kept for both.
type Direction = usize;
const ALONG: Direction = 0;
const AGAINST: Direction = 1;

fn hops(graph: &Graph, direction: Direction) -> &Lists<Hop> {
    [&graph.leaving, &graph.entering][direction]
}

/// A set of vertices that is emptied in O(members).
struct Vertices {
    members: Vec<Vertex>,
    holds: Vec<bool>,
}

impl Vertices {
    fn new(vertices: usize) -> Self {
        Self {
            members: Vec::new(),
            holds: vec![false; vertices],
        }
    }

    fn has(&self, vertex: Vertex) -> bool {
        self.holds[vertex as usize]
    }

    /// False if it was a member already.
    fn add(&mut self, vertex: Vertex) -> bool {
        let is_new = !std::mem::replace(&mut self.holds[vertex as usize], true);
        self.members.extend(is_new.then_some(vertex));
        is_new
    }

    fn clear(&mut self) {
        for vertex in self.members.drain(..) {
            self.holds[vertex as usize] = false;
        }
    }
}

pub struct Enclaves {
    /// Along the arcs, where each vertex's trips go; against them, where its trips come from.
    partners: [Vec<Partners>; 2],
    /// The vertices that the last search came to. If it failed, no open arc leads on from them.
    seen: Vertices,
    /// All enclaves at the present arc.
    inside: Vertices,
    /// No vertex inside has a greater size.
    largest: usize,
}

impl Enclaves {
    pub fn new(reduced: &Reduced, demand: &Demand) -> Self {
        let vertices = reduced.graph.vertices();
        let mut partners = [(); 2].map(|()| vec![Partners::default(); vertices]);
        let mut rows = reduced.rows(demand);
        for (number, &origin) in reduced.origins.iter().enumerate() {
            rows.read(number);
            for &destination in &reduced.destinations {
                if rows.trips[destination as usize] > 0 && destination != origin {
                    partners[ALONG][origin as usize].add(destination);
                    partners[AGAINST][destination as usize].add(origin);
                }
            }
        }
        Self {
            partners,
            seen: Vertices::new(vertices),
            inside: Vertices::new(vertices),
            largest: 0,
        }
    }

    /// Starts on another arc.
    pub fn forget(&mut self) {
        self.inside.clear();
        self.largest = 0;
    }

    /// Widens the enclave at `arc` to take in one of two vertices that are `parted`: the first
    /// cannot reach the second. The series in `closed` have made arcs `blocked`.
    pub fn widen(
        &mut self,
        reduced: &Reduced,
        (closed, blocked): (&[Series], &[u8]),
        arc: Arc,
        parted: (Vertex, Vertex),
    ) -> Fence {
        let graph = &reduced.graph;
        let is_open = |arc: u32| blocked[arc as usize] == 0;
        let mut direction = self.smaller_side(graph, is_open, parted);
        loop {
            if self.strands(direction) || self.leaves_idle(reduced, (closed, blocked), direction) {
                return Fence::Pointless;
            }
            let before = self.inside.members.len();
            for &vertex in &self.seen.members {
                self.inside.add(vertex);
            }
            self.largest = self.largest.max(self.seen.members.len());
            if !(before + 1..=MOST_VERTICES).contains(&self.inside.members.len()) {
                return Fence::Unknown;
            }
            let starts = self.ends_of_stretches(graph, arc.tail, AGAINST);
            let ends = self.ends_of_stretches(graph, arc.head, ALONG);
            if starts.len() * ends.len() > MOST_PAIRS {
                return Fence::Unknown;
            }
            let outside = self.outside(starts.iter().chain(&ends).map(|end| end.0));
            let mut witnesses = Vec::new();
            let is_small =
                |&&end: &&End| !self.exceeds(graph, end, is_open, |arc| witnesses.push(arc));
            if let Some(small) = outside.iter().find(is_small) {
                direction = small.direction;
                continue;
            }
            let crossings = starts.iter().flat_map(|&(start, before)| {
                let others = ends.iter().filter(move |end| end.0 != start);
                others.map(move |&(end, after)| Crossing {
                    ends: (start, end),
                    saved: before + arc.cost + after,
                })
            });
            return Fence::Crossed {
                crossings: crossings.collect(),
                ends: outside,
                witnesses,
            };
        }
    }

    /// What must hold of those of `vertices` that are outside.
    fn outside(&self, vertices: impl Iterator<Item = Vertex>) -> Vec<End> {
        let mut vertices = Vec::from_iter(vertices.filter(|&vertex| !self.inside.has(vertex)));
        vertices.sort_unstable();
        vertices.dedup();
        let ends = |vertex| {
            [ALONG, AGAINST].map(|direction| End {
                vertex,
                direction,
                most: self.largest,
            })
        };
        vertices.into_iter().flat_map(ends).collect()
    }

    /// Sees all that `from` reaches or all that reaches `to`, whichever is found sooner.
    fn smaller_side(
        &mut self,
        graph: &Graph,
        is_open: impl Fn(u32) -> bool,
        (from, to): (Vertex, Vertex),
    ) -> Direction {
        let mut most = 2;
        loop {
            for (vertex, direction) in [(from, ALONG), (to, AGAINST)] {
                if !self.exceeds(
                    graph,
                    End {
                        vertex,
                        direction,
                        most,
                    },
                    &is_open,
                    |_| (),
                ) {
                    return direction;
                }
            }
            most *= 4;
        }
    }

    /// Whether open arcs lead from `end` to more than its most vertices, itself among them. It shows
    /// `take` the arcs that it goes by.
    pub fn exceeds(
        &mut self,
        graph: &Graph,
        end: End,
        is_open: impl Fn(u32) -> bool,
        mut take: impl FnMut(u32),
    ) -> bool {
        self.seen.clear();
        self.seen.add(end.vertex);
        let mut next = 0;
        while let Some(&vertex) = self.seen.members.get(next) {
            next += 1;
            for hop in &hops(graph, end.direction)[vertex] {
                if is_open(hop.arc) && self.seen.add(hop.vertex) {
                    take(hop.arc);
                    if self.seen.members.len() > end.most {
                        return true;
                    }
                }
            }
        }
        false
    }

    fn has_trips(&self, vertex: Vertex, direction: Direction) -> bool {
        self.partners[direction][vertex as usize].count > 0
    }

    /// The vertices of the enclave with trips in `direction`.
    fn zones(&self, direction: Direction) -> impl Iterator<Item = Vertex> {
        let members = self.seen.members.iter().copied();
        members.filter(move |&vertex| self.has_trips(vertex, direction))
    }

    /// Whether some trip is sure to need a way on from the enclave in `direction`.
    fn strands(&self, direction: Direction) -> bool {
        let within = self.zones(1 - direction).count();
        self.zones(direction).any(|zone| {
            let Partners { count, first, last } = self.partners[direction][zone as usize];
            count > within || !self.seen.has(first) || !self.seen.has(last)
        })
    }

    /// Whether reopening one of `closed` would lead only into the enclave, where no trip ends, or
    /// back to the one vertex that leads into it. That holds whatever else closes.
    fn leaves_idle(
        &self,
        reduced: &Reduced,
        (closed, blocked): (&[Series], &[u8]),
        direction: Direction,
    ) -> bool {
        if self.zones(ALONG).chain(self.zones(AGAINST)).count() > 0 {
            return false;
        }
        let graph = &reduced.graph;
        let ways_in = self.seen.members.iter();
        let ways_in = ways_in.flat_map(|&vertex| &hops(graph, 1 - direction)[vertex]);
        let gates = ways_in.filter(|hop| blocked[hop.arc as usize] == 0);
        let gates = Vec::from_iter(gates.map(|hop| hop.vertex).filter(|&v| !self.seen.has(v)));
        closed.iter().any(|&series| {
            let mut gates = gates.clone();
            let mut exits = Vec::new();
            for &arc in &reduced.arcs_of[series] {
                let Arc { tail, head, .. } = graph.arcs[arc as usize];
                let [from, to] = [[tail, head], [head, tail]][direction];
                match (self.seen.has(from), self.seen.has(to)) {
                    (false, false) => return false,
                    (false, true) => gates.push(from),
                    (true, false) => exits.push(to),
                    (true, true) => {}
                }
            }
            gates
                .iter()
                .all(|gate| exits.iter().all(|exit| exit == gate))
        })
    }

    /// Where routes from `start` in `direction`, open or not, are first outside or come to their
    /// zone. Each is given with the least cost of getting there.
    fn ends_of_stretches(
        &self,
        graph: &Graph,
        start: Vertex,
        direction: Direction,
    ) -> Vec<(Vertex, Cost)> {
        let mut settled: Vec<(Vertex, Cost)> = Vec::new();
        let mut queue = Queue::default();
        queue.push(0, start);
        while let Some((cost, vertex)) = queue.pop()
            && settled.len() <= MOST_VERTICES + MOST_PAIRS
        {
            if settled.iter().all(|other| other.0 != vertex) {
                settled.push((vertex, cost));
                let onward = hops(graph, direction)[vertex].iter();
                for hop in onward.filter(|_| self.inside.has(vertex)) {
                    queue.push((cost + hop.cost).min(FAR), hop.vertex);
                }
            }
        }
        settled.retain(|&(v, _)| !self.inside.has(v) || self.has_trips(v, 1 - direction));
        settled
    }
}
