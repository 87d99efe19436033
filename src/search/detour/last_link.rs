//! The last series of a set. Nearly all of a search's time goes here.

use super::DetourSearch;
use crate::network::{Cost, Total};
use crate::routing::{Need, Series, product};
use crate::search::cursor::{Ceilings, Level, Walker};
use crate::search::task::{Run, Work};

impl DetourSearch {
    /// Tries each free series that might bring the closed set to the threshold.
    pub(super) fn last_link(&mut self, run: &mut Run, share: f64, inherited: &[Cost]) {
        let cost = self.forest.cost;
        let ceilings = self.last_ceilings(run.need(cost), inherited);
        let items = ceilings.worth_trying(&mut self.cursor, run.need(cost));
        let level = Level {
            items: &items,
            room: 1,
            share,
            resume: Work::Search,
        };
        let bound = |_: &mut Self, series: Series| cost + ceilings.of[series as usize];
        self.walk(run, level, bound, |search, run, series, _| {
            if !search.cursor.closed.is_empty() {
                search.solos.note_use(series);
            }
            search.try_last(run, &[series], Need::Proof);
        });
    }

    /// Lists what the forest has closed together with `last`, if that is bad enough and has no idle link.
    pub(super) fn try_last(&mut self, run: &mut Run, last: &[Series], need: fn(Total) -> Need) {
        let cost = self.forest.cost;
        if let Some(gain) = self.gain(run, last, need(run.need(cost)))
            && !self.forest.would_idle(&self.reduced, last)
        {
            let set = Vec::from_iter(self.forest.closed().chain(last.iter().copied()));
            run.offer_series(&self.reduced, cost + gain, &set);
        }
    }

    /// What each free series can add alone; 0 for those that cannot add `need` or have no detour.
    fn last_ceilings(&mut self, need: Total, inherited: &[Cost]) -> Ceilings {
        let mut of = vec![0; self.reduced.series_count()];
        for series in self.cursor.candidates() {
            if self.ceiling(series, inherited) >= need {
                self.detours.trim();
                let local = self.sum_over_detours(series, |search, slot| search.flow(slot));
                let mut ceiling = local.unwrap_or(0);
                if ceiling >= need {
                    ceiling = ceiling.min(self.ceiling_from_solo(series).unwrap_or(Total::MAX));
                }
                of[series as usize] = if ceiling >= need { ceiling } else { 0 };
            }
        }
        Ceilings::new(of, &self.cursor, 1)
    }

    /// What `trips` on each slot of `series` add by taking its local detour, if all of them can.
    #[inline]
    pub(super) fn sum_over_detours(
        &mut self,
        series: Series,
        trips: impl Fn(&Self, usize) -> u64,
    ) -> Option<Total> {
        let mut sum = 0;
        for slot in self.reduced.arcs_of.span(series) {
            let trips = trips(self, slot);
            if trips > 0 {
                sum += product(trips, self.detour(series, slot)?.extra);
            }
        }
        Some(sum)
    }

    /// What closing `set` adds, if that is at least `need` and strands no trip. If it has several
    /// series, the cursor must have closed them.
    pub(super) fn gain(&mut self, run: &mut Run, set: &[Series], need: Need) -> Option<Total> {
        run.report.scored += 1;
        let (stand_in, mut extras) = (self.longest.max(1), Vec::<Cost>::new());
        for &series in set {
            for slot in self.reduced.arcs_of.span(series) {
                extras.push(self.detour(series, slot).map_or(stand_in, |way| way.extra));
            }
        }
        self.forest.gain(&self.reduced, set, &extras, need)
    }
}
