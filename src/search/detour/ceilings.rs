//! Ceilings on what a series can add: its flow times its worst local detour.

use std::ops::Range;

use super::DetourSearch;
use crate::network::{Cost, Total};
use crate::routing::{Detour, Series, product};
use crate::search::cursor::{Ceilings, sort_falling};

/// Past this many companions, the worst detour is out of reach and the longest route stands in.
pub const MOST_COMPANIONS: usize = 5;
/// Detours looked at for one arc before the longest route stands in.
pub const MOST_STEPS: usize = 5_000;

/// Detours looked at for all arcs of one level, after which the rest keep what they inherit.
const LEVEL_STEPS: usize = if cfg!(test) { MOST_STEPS + 50 } else { 200_000 };
/// The same for new routes × vertices, where q is too high for a survey and local search is waiting.
const LEVEL_WORK: u64 = 20_000_000;

impl DetourSearch {
    /// The local detour of a slot of `series`, beside the closed series.
    #[inline]
    pub(super) fn detour(&mut self, series: Series, slot: usize) -> Option<Detour> {
        self.detours.find(&self.reduced, (series, slot), |other| {
            self.cursor.is_closed(other)
        })
    }

    #[inline]
    pub(super) fn flow(&self, slot: usize) -> u64 {
        self.forest.flows.all[self.reduced.arcs_of.items()[slot] as usize]
    }

    /// What the trips on `series` add if each slot's detour costs its entry in `extras`.
    #[inline]
    pub(super) fn ceiling(&self, series: Series, extras: &[Cost]) -> Total {
        self.reduced
            .arcs_of
            .span(series)
            .map(|slot| product(self.flow(slot), extras[slot]))
            .sum()
    }

    /// Ceilings for sets of `room` more series, and the worst detours behind them. Those inherited
    /// are worked out afresh where they could matter for adding `need`, if any, the highest first.
    pub(super) fn ceilings(
        &mut self,
        room: usize,
        need: Option<Total>,
        inherited: &[Cost],
    ) -> (Ceilings, Vec<Cost>) {
        let mut extras = inherited.to_vec();
        let mut of = Vec::from_iter(
            (0..self.reduced.series_count() as Series)
                .map(|series| self.ceiling(series, inherited)),
        );
        let need = need.filter(|_| room - 1 <= MOST_COMPANIONS);
        let negligible = need.map_or(Total::MAX, |need| need / (2 * room as Total));
        let mut stale = Vec::from_iter(
            self.cursor
                .free()
                .filter(|&series| of[series as usize] > negligible),
        );
        sort_falling(&mut stale, |series| of[series as usize]);
        let mut budget = LEVEL_STEPS;
        let last_search =
            self.detours.searches + LEVEL_WORK / self.reduced.graph.vertices().max(1) as u64;
        for series in stale {
            if self.q - 1 > MOST_COMPANIONS && self.detours.searches > last_search {
                break;
            }
            self.detours.trim();
            for slot in self.reduced.arcs_of.span(series) {
                if self.flow(slot) > 0 && budget >= MOST_STEPS {
                    let (detour, mut steps) = (self.detour(series, slot), MOST_STEPS);
                    extras[slot] =
                        self.worst_extra(slot, detour, (room - 1, extras[slot]), &mut steps);
                    budget -= MOST_STEPS - steps;
                }
            }
            of[series as usize] = self.ceiling(series, &extras);
        }
        (Ceilings::new(of, &self.cursor, room), extras)
    }

    /// The most that a slot's detour can cost when up to `companions` free series close with it and
    /// some detour is left, given that it is at most `cap`. Only a series on the present detour can
    /// lengthen it.
    pub(super) fn worst_extra(
        &mut self,
        slot: usize,
        detour: Option<Detour>,
        (companions, cap): (usize, Cost),
        steps: &mut usize,
    ) -> Cost {
        let Some(left) = steps.checked_sub(1) else {
            return cap;
        };
        *steps = left;
        let Some(detour) = detour else { return 0 };
        let mut worst = detour.extra;
        if companions == 0 {
            return worst;
        }
        let bans = self.cursor.bans();
        // The longer detours found so far. A last companion that misses one does no worse than that.
        let mut ways: Vec<Range<u32>> = Vec::new();
        for step in detour.steps.clone() {
            let other = self.detours.series(step);
            if worst >= cap {
                break;
            }
            if !self.cursor.is_free(other)
                || ways.iter().rev().any(|way| !self.detours.holds(way, other))
            {
                continue;
            }
            let longer = self
                .detours
                .past(&self.reduced, slot, (&detour, step), |series| {
                    self.cursor.is_closed(series)
                });
            if companions > 1 {
                self.cursor.close(other);
                worst = worst.max(self.worst_extra(slot, longer, (companions - 1, cap), steps));
                self.cursor.reopen();
                self.cursor.ban(other);
            } else if let Some(longer) = longer {
                worst = worst.max(longer.extra);
                ways.push(longer.steps);
            }
        }
        self.cursor.lift_bans(bans);
        worst.min(cap)
    }

    /// Whether a set of `room` free series that holds `series` may add `need`. This bounds it jointly
    /// with its companions: those that lengthen its detour most seldom carry the most trips.
    pub(super) fn can_add(
        &mut self,
        series: Series,
        need: Total,
        ceilings: &Ceilings,
        room: usize,
    ) -> bool {
        room - 1 > MOST_COMPANIONS
            || self.reaches(series, need, ceilings, room - 1, &mut { MOST_STEPS })
    }

    fn reaches(
        &mut self,
        series: Series,
        need: Total,
        ceilings: &Ceilings,
        companions: usize,
        steps: &mut usize,
    ) -> bool {
        let Some(left) = steps.checked_sub(1) else {
            return true;
        };
        *steps = left;
        let mut most = ceilings.best(&self.cursor, companions, series);
        let mut on_detours = Vec::new();
        for slot in self.reduced.arcs_of.span(series) {
            let Some(detour) = self.detour(series, slot) else {
                return false;
            };
            if self.flow(slot) > 0 {
                most += product(self.flow(slot), detour.extra);
                on_detours.push(detour.steps);
            }
        }
        if most >= need || companions == 0 {
            return most >= need;
        }
        let bans = self.cursor.bans();
        let reaches = on_detours.into_iter().flatten().any(|step| {
            let other = self.detours.series(step);
            if !self.cursor.is_free(other) {
                return false;
            }
            self.cursor.close(other);
            let need = need.saturating_sub(ceilings.of[other as usize]);
            let reaches = self.reaches(series, need, ceilings, companions - 1, steps);
            self.cursor.reopen();
            self.cursor.ban(other);
            reaches
        });
        self.cursor.lift_bans(bans);
        reaches
    }
}
