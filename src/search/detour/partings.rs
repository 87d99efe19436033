//! Sets that leave a closed arc with no local detour, and yet strand no trip.
//!
//! One-way roads with sparse demand allow them, and no local bound covers them. But the series
//! without a detour in such a set part each other, and those groups are few. So each group is closed
//! outright, and the bounded search goes on from there.

use super::DetourSearch;
use crate::network::Total;
use crate::routing::Need;
use crate::search::cursor::{Level, Walker};
use crate::search::parting::{is_parted, to_part};
use crate::search::task::{Branch, Run, Task, Work};

impl DetourSearch {
    /// Visits the groups that add free series to the closed ones. Here only the cursor closes them;
    /// the trees follow when a group is complete.
    pub(super) fn partings(&mut self, run: &mut Run, share: f64) {
        let room = self.q - self.cursor.closed.len();
        let items = self.cursor.take_next();
        let items = items.or_else(|| to_part(&self.reduced, &mut self.detours, &self.cursor));
        let items = items.unwrap_or_else(|| self.cursor.free().collect());
        let level = Level {
            items: &items,
            room,
            share,
            resume: Work::Partings,
        };
        self.walk(
            run,
            level,
            |_, _| Total::MAX,
            |search, run, series, share| {
                if room == 1
                    && !is_parted(&search.reduced, &mut search.detours, &search.cursor, series)
                {
                    return;
                }
                search.cursor.close(series);
                let complete =
                    to_part(&search.reduced, &mut search.detours, &search.cursor).is_none();
                if room > 1 && (!complete || search.search_from_group(run)) {
                    search.partings(run, share);
                }
                search.cursor.reopen();
                if room == 1
                    && complete
                    && search
                        .forest
                        .move_to(&search.reduced, &search.cursor.closed)
                {
                    search.try_last(run, &[series], Need::Proof);
                }
            },
        );
    }

    /// Scores the closed group and queues the search of what can be added. False if it strands trips.
    fn search_from_group(&mut self, run: &mut Run) -> bool {
        run.report.scored += 1;
        let closed = self.cursor.closed.clone();
        if !self.forest.move_to(&self.reduced, &closed) {
            return false;
        }
        self.offer_closed(run);
        run.report.left.push(Task::unbounded(
            Work::Search(Branch {
                closed,
                ..Branch::default()
            }),
            0.0,
        ));
        true
    }
}
