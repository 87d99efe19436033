//! Ceilings on what a series can add: its flow times its worst local detour.

use super::DetourSearch;
use crate::network::{Cost, Total};
use crate::routing::{Detour, Series, product};
use crate::search::cursor::Ceilings;

/// Past this many companions, the worst detour is out of reach and the longest route stands in.
const MOST_COMPANIONS: usize = 5;
/// Detours looked at for one arc before the longest route stands in.
const MOST_STEPS: usize = 5_000;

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
        self.forest.flow[self.reduced.arcs_of.items()[slot] as usize]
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
    /// are worked out afresh only where they could matter for adding `need`.
    pub(super) fn ceilings(
        &mut self,
        room: usize,
        need: Total,
        inherited: &[Cost],
    ) -> (Ceilings, Vec<Cost>) {
        let mut extras = inherited.to_vec();
        let mut of = vec![0; self.reduced.series_count()];
        let negligible = need / (4 * room as Total);
        for series in self.cursor.free().collect::<Vec<_>>() {
            if self.ceiling(series, &extras) > negligible && room - 1 <= MOST_COMPANIONS {
                self.detours.trim();
                for slot in self.reduced.arcs_of.span(series) {
                    let mut steps = MOST_STEPS;
                    if self.flow(slot) > 0 {
                        let worst = self.worst_extra((series, slot), room - 1, &mut steps);
                        extras[slot] = extras[slot].min(worst);
                    }
                }
            }
            of[series as usize] = self.ceiling(series, &extras);
        }
        (Ceilings::new(of, &self.cursor, room), extras)
    }

    /// The most that a slot's detour can cost when up to `companions` free series close with it and
    /// some detour is left. Only a series on the present detour can lengthen it.
    fn worst_extra(
        &mut self,
        (series, slot): (Series, usize),
        companions: usize,
        steps: &mut usize,
    ) -> Cost {
        let Some(left) = steps.checked_sub(1) else {
            return self.longest;
        };
        *steps = left;
        let Some(detour) = self.detour(series, slot) else {
            return 0;
        };
        let mut worst = detour.extra;
        if companions > 0 {
            let bans = self.cursor.bans();
            for step in detour.steps {
                let other = self.detours.series(step);
                if self.cursor.is_free(other) {
                    self.cursor.close(other);
                    worst = worst.max(self.worst_extra((series, slot), companions - 1, steps));
                    self.cursor.reopen();
                    self.cursor.ban(other);
                }
            }
            self.cursor.lift_bans(bans);
        }
        worst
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
