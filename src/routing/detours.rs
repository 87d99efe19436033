//! The shortest way round each closed arc, remembered for as long as there is room.

use std::ops::Range;

use super::route::Router;
use super::{Reduced, Series};
use crate::network::Cost;

const UNKNOWN: u32 = u32::MAX;
/// The cache starts afresh past this many steps, which holds it to about 64 MB.
const MOST_STEPS: usize = if cfg!(test) { 2_000 } else { 4 << 20 };

/// A way from an arc's tail to its head.
#[derive(Clone, Debug)]
pub struct Detour {
    /// What it costs beyond the arc.
    pub extra: Cost,
    number: u32,
    /// The series on it, for [`Detours::series`].
    pub steps: Range<u32>,
}

/// Why a detour was searched for: this series closed, on that earlier detour if any.
#[derive(Clone, Copy)]
struct Cause {
    series: Series,
    earlier: u32,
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
    causes: Vec<Cause>,
    steps: Vec<Step>,
    /// How many routes have been searched for, in all.
    pub searches: u64,
    router: Router,
    blocked: Vec<u8>,
    route: Vec<u32>,
}

impl Detours {
    pub fn new(reduced: &Reduced) -> Self {
        Self {
            roots: vec![UNKNOWN; reduced.arcs_of.items().len()],
            known: Vec::new(),
            causes: Vec::new(),
            steps: Vec::new(),
            searches: 0,
            router: Router::new(reduced.graph.vertices()),
            blocked: vec![0; reduced.graph.arcs.len()],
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
        if self.roots[slot] == UNKNOWN {
            self.roots[slot] = self.search(
                reduced,
                slot,
                Cause {
                    series,
                    earlier: UNKNOWN,
                },
            );
        }
        self.descend(reduced, slot, self.roots[slot], closed)
    }

    /// What becomes of `detour` now that the series at its `step` is among the `closed` too.
    #[inline]
    pub fn past(
        &mut self,
        reduced: &Reduced,
        slot: usize,
        (detour, step): (&Detour, u32),
        closed: impl Fn(Series) -> bool,
    ) -> Option<Detour> {
        let next = self.next(reduced, slot, detour.number, step as usize);
        self.descend(reduced, slot, next, closed)
    }

    #[inline]
    fn descend(
        &mut self,
        reduced: &Reduced,
        slot: usize,
        mut at: u32,
        closed: impl Fn(Series) -> bool,
    ) -> Option<Detour> {
        loop {
            let detour = self.known[at as usize].clone()?;
            let steps = &self.steps[detour.steps.start as usize..detour.steps.end as usize];
            let Some(offset) = steps.iter().position(|step| closed(step.series)) else {
                return Some(detour);
            };
            at = self.next(reduced, slot, at, detour.steps.start as usize + offset);
        }
    }

    #[inline]
    fn next(&mut self, reduced: &Reduced, slot: usize, earlier: u32, step: usize) -> u32 {
        let Step { series, next } = self.steps[step];
        if next == UNKNOWN {
            self.steps[step].next = self.search(reduced, slot, Cause { series, earlier });
        }
        self.steps[step].next
    }

    /// The series at one of a detour's steps.
    #[inline]
    pub fn series(&self, step: u32) -> Series {
        self.steps[step as usize].series
    }

    /// Whether `series` is on the detour with these `steps`.
    #[inline]
    pub fn holds(&self, steps: &Range<u32>, series: Series) -> bool {
        self.steps[steps.start as usize..steps.end as usize]
            .iter()
            .any(|step| step.series == series)
    }

    /// Empties the cache if it is full. The steps of earlier detours then mean nothing.
    pub fn trim(&mut self) {
        if self.steps.len() + 5 * self.known.len() > MOST_STEPS {
            self.roots.fill(UNKNOWN);
            self.known.clear();
            self.causes.clear();
            self.steps.clear();
        }
    }

    #[inline(never)]
    fn search(&mut self, reduced: &Reduced, slot: usize, cause: Cause) -> u32 {
        let trail = || {
            std::iter::successors(Some(cause), |cause| {
                self.causes.get(cause.earlier as usize).copied()
            })
        };
        let graph = &reduced.graph;
        let arc = graph.arcs[reduced.arcs_of.items()[slot] as usize];
        trail().for_each(|cause| reduced.block(cause.series, &mut self.blocked));
        let cost = self
            .router
            .route(graph, &self.blocked, (arc.tail, arc.head), &mut self.route);
        trail().for_each(|cause| reduced.unblock(cause.series, &mut self.blocked));
        let first = self.steps.len() as u32;
        let on_route = self.route.iter().flat_map(|&arc| &reduced.series_on[arc]);
        self.steps.extend(on_route.map(|&series| Step {
            series,
            next: UNKNOWN,
        }));
        let number = self.known.len() as u32;
        self.searches += 1;
        self.causes.push(cause);
        self.known.push(cost.map(|cost| Detour {
            number,
            extra: cost.saturating_sub(arc.cost),
            steps: first..self.steps.len() as u32,
        }));
        number
    }
}
