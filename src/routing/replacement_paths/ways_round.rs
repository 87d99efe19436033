//! The way round a cut arc, which stands in for its replacement path: a path for each stretch across
//! its enclave (see `enclaves`).
//!
//! Those paths are cached like any other, since the arcs of one enclave share their stretches.

use std::ops::Range;

use super::enclaves::{Crossing, End, Fence};
use super::{Cause, Goal, ReplacementPath, ReplacementPaths, Step, UNKNOWN};
use crate::network::Cost;
use crate::routing::{Reduced, Series, Vertex};

/// Two vertices between which a trip may be sent another way.
#[derive(Clone, Copy)]
pub struct Stretch {
    ends: (Vertex, Vertex),
    /// The least that its own way between them costs.
    saved: Cost,
    /// The first of the cached paths between them.
    root: u32,
}

/// What a way round rests on.
#[derive(Clone, Default)]
pub struct WayRound {
    /// For [`ReplacementPaths::stretch`].
    pub stretches: Range<u32>,
    /// For [`ReplacementPaths::end`].
    pub ends: Range<u32>,
}

impl ReplacementPaths {
    /// What `path` rests on, if its arc is cut. Such a path serves only the sets that hold all that
    /// was closed when it was found.
    #[inline]
    pub fn way_round(&self, path: &ReplacementPath) -> Option<WayRound> {
        let known = || self.ways_round.get(path.way_round as usize).cloned();
        (path.way_round != UNKNOWN).then(|| known().unwrap_or_default())
    }

    pub fn stretch(&self, number: u32) -> Stretch {
        self.stretches[number as usize]
    }

    pub fn end(&self, number: u32) -> End {
        self.ends[number as usize]
    }

    /// Series that keep `end` outside the enclave for as long as they stay open. None if those that
    /// are `closed` put it inside.
    pub fn witnesses(
        &mut self,
        reduced: &Reduced,
        end: End,
        closed: impl Fn(Series) -> bool,
    ) -> Option<Vec<Series>> {
        let is_open = |arc: u32| !reduced.series_on[arc].iter().any(|&series| closed(series));
        let mut witnesses = Vec::new();
        let take = |arc: u32| witnesses.extend(&reduced.series_on[arc]);
        let is_outside = self
            .enclaves
            .as_mut()?
            .exceeds(&reduced.graph, end, is_open, take);
        is_outside.then_some(witnesses)
    }

    /// The shortest path for `stretch` without the series that are `closed`.
    #[inline]
    pub fn find_for(
        &mut self,
        reduced: &Reduced,
        stretch: Stretch,
        closed: impl Fn(Series) -> bool,
    ) -> Option<ReplacementPath> {
        let mut path = self.descend(reduced, Goal::Between(stretch.ends), stretch.root, closed)?;
        path.extra = path.extra.saturating_sub(stretch.saved).min(self.cap);
        Some(path)
    }

    /// Finds the way round the arc in `slot`, which `closed` have cut. The slot's own series is the
    /// last of them.
    pub(super) fn go_round(
        &mut self,
        reduced: &Reduced,
        slot: usize,
        closed: &[Series],
    ) -> Option<ReplacementPath> {
        closed
            .last()
            .filter(|&&own| reduced.may_cut[own as usize])?;
        let arc = reduced.graph.arcs[reduced.arcs_of.items()[slot] as usize];
        self.enclaves.as_mut()?.forget();
        let mut parted = (arc.tail, arc.head);
        loop {
            let enclaves = self.enclaves.as_mut()?;
            closed
                .iter()
                .for_each(|&series| reduced.block(series, &mut self.blocked));
            let fence = enclaves.widen(reduced, (closed, &self.blocked), arc, parted);
            closed
                .iter()
                .for_each(|&series| reduced.unblock(series, &mut self.blocked));
            let (crossings, ends, witnesses) = match fence {
                Fence::Pointless => return None,
                Fence::Unknown => return Some(ReplacementPath::fixed(self.cap)),
                Fence::Crossed {
                    crossings,
                    ends,
                    witnesses,
                } => (crossings, ends, witnesses),
            };
            let stretch = |crossing| self.stretch_of(reduced, crossing);
            let stretches = Vec::from_iter(crossings.into_iter().map(stretch));
            let path = |&stretch: &Stretch| {
                let path = self.find_for(reduced, stretch, |series| closed.contains(&series));
                path.ok_or(stretch.ends)
            };
            match stretches.iter().map(path).collect::<Result<Vec<_>, _>>() {
                Ok(paths) => {
                    let way_round = self.keep_way_round(&stretches, &ends);
                    return Some(self.join(reduced, way_round, &paths, &witnesses));
                }
                Err(pair) => parted = pair,
            }
        }
    }

    fn stretch_of(&mut self, reduced: &Reduced, crossing: Crossing) -> Stretch {
        let Crossing { ends, saved } = crossing;
        let root = self.stretch_roots.get(&ends).copied().unwrap_or_else(|| {
            let cause = Cause {
                series: UNKNOWN,
                earlier: UNKNOWN,
            };
            let root = self.search(reduced, Goal::Between(ends), cause);
            self.stretch_roots.insert(ends, root);
            root
        });
        Stretch { ends, saved, root }
    }

    /// Returns its number.
    fn keep_way_round(&mut self, stretches: &[Stretch], ends: &[End]) -> u32 {
        fn append<T: Copy>(all: &mut Vec<T>, more: &[T]) -> Range<u32> {
            all.extend(more);
            (all.len() - more.len()) as u32..all.len() as u32
        }
        self.ways_round.push(WayRound {
            stretches: append(&mut self.stretches, stretches),
            ends: append(&mut self.ends, ends),
        });
        self.ways_round.len() as u32 - 1
    }

    /// One path that holds each series of `paths` and `witnesses` once, and costs as the dearest.
    fn join(
        &mut self,
        reduced: &Reduced,
        way_round: u32,
        paths: &[ReplacementPath],
        witnesses: &[u32],
    ) -> ReplacementPath {
        let steps = paths.iter().flat_map(|path| path.steps.clone());
        let mut series = Vec::from_iter(steps.map(|step| self.series(step)));
        series.extend(witnesses.iter().flat_map(|&arc| &reduced.series_on[arc]));
        series.sort_unstable();
        series.dedup();
        let first = self.steps.len() as u32;
        self.steps.extend(series.iter().map(Step::at));
        let extra = paths.iter().map(|path| path.extra).max();
        self.path_from(first, extra.unwrap_or(0), way_round)
    }
}
