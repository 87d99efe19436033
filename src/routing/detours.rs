//! The shortest way round each closed arc, remembered across the whole search.

use std::ops::Range;

use super::route::Router;
use super::{Reduced, Series};
use crate::network::Cost;

const UNKNOWN: u32 = u32::MAX;
/// The cache starts afresh past this many steps, which holds it to about 64 MB.
const MOST_STEPS: usize = 4 << 20;

/// A way from an arc's tail to its head.
#[derive(Clone, Debug)]
pub struct Detour {
    /// What it costs beyond the arc.
    pub extra: Cost,
    /// The series on it, for [`Detours::series`].
    pub steps: Range<u32>,
}

#[derive(Clone, Copy)]
struct Step {
    series: Series,
    /// The detour with this series closed too.
    next: u32,
}

/// A detour stays the shortest until a series on it closes. So each arc's detours form a tree,
/// which branches on the first closed series, and a query is a short walk that rarely needs a search.
pub struct Detours {
    /// The first detour of each slot: a position in `Reduced::arcs_of`, so a series and one arc.
    roots: Vec<u32>,
    known: Vec<Option<Detour>>,
    steps: Vec<Step>,
    router: Router,
    blocked: Vec<u8>,
    trail: Vec<Series>,
    route: Vec<u32>,
}

impl Detours {
    pub fn new(reduced: &Reduced) -> Self {
        Self {
            roots: vec![UNKNOWN; reduced.arcs_of.items().len()],
            known: Vec::new(),
            steps: Vec::new(),
            router: Router::new(reduced.graph.vertices()),
            blocked: vec![0; reduced.graph.arcs.len()],
            trail: Vec::new(),
            route: Vec::new(),
        }
    }

    /// The shortest way round the arc in `slot` without `series`, to which the slot belongs, and
    /// without every series that is `closed`.
    #[inline]
    pub fn find(
        &mut self,
        reduced: &Reduced,
        (series, slot): (Series, usize),
        closed: impl Fn(Series) -> bool,
    ) -> Option<Detour> {
        self.trail.clear();
        self.trail.push(series);
        if self.roots[slot] == UNKNOWN {
            self.roots[slot] = self.search(reduced, slot);
        }
        let mut at = self.roots[slot];
        loop {
            let detour = self.known[at as usize].clone()?;
            let steps = &self.steps[detour.steps.start as usize..detour.steps.end as usize];
            let Some(offset) = steps.iter().position(|step| closed(step.series)) else {
                return Some(detour);
            };
            let step = detour.steps.start as usize + offset;
            self.trail.push(self.steps[step].series);
            if self.steps[step].next == UNKNOWN {
                self.steps[step].next = self.search(reduced, slot);
            }
            at = self.steps[step].next;
        }
    }

    /// The series at one of a detour's steps.
    #[inline]
    pub fn series(&self, step: u32) -> Series {
        self.steps[step as usize].series
    }

    /// Empties the cache if it is full. The steps of earlier detours then mean nothing.
    pub fn trim(&mut self) {
        if self.steps.len() + 2 * self.known.len() > MOST_STEPS {
            self.roots.fill(UNKNOWN);
            self.known.clear();
            self.steps.clear();
        }
    }

    #[inline(never)]
    fn search(&mut self, reduced: &Reduced, slot: usize) -> u32 {
        let graph = &reduced.graph;
        let arc = graph.arcs[reduced.arcs_of.items()[slot] as usize];
        self.trail
            .iter()
            .for_each(|&series| reduced.block(series, &mut self.blocked));
        let cost = self
            .router
            .route(graph, &self.blocked, (arc.tail, arc.head), &mut self.route);
        self.trail
            .iter()
            .for_each(|&series| reduced.unblock(series, &mut self.blocked));
        let first = self.steps.len() as u32;
        let on_route = self.route.iter().flat_map(|&arc| &reduced.series_on[arc]);
        self.steps.extend(on_route.map(|&series| Step {
            series,
            next: UNKNOWN,
        }));
        self.known.push(cost.map(|cost| Detour {
            extra: cost.saturating_sub(arc.cost),
            steps: first..self.steps.len() as u32,
        }));
        self.known.len() as u32 - 1
    }
}
