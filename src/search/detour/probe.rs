//! Guesses at sets that nearly cut the network: a busy series, and those on its ways round.

use super::DetourSearch;
use super::ceilings::MOST_STEPS;
use super::climb::highest;
use crate::routing::{Need, Series};
use crate::search::task::{Branch, PROBE_TASKS, Run, Task, Work};

/// How many series are probed.
const PROBES: usize = 128;

impl DetourSearch {
    /// Scores the series with the `rank`-th highest ceiling beside its worst companions.
    pub(super) fn probe(&mut self, run: &mut Run, rank: usize) {
        self.go_to(&[]);
        if self.probed.is_empty() {
            let ceiling = |series| self.ceiling(series, &self.worst_extras);
            self.probed = highest(self.cursor.free(), PROBES, ceiling);
        }
        let Some(&series) = self.probed.get(rank) else {
            return;
        };
        let mut set = self.worst_companions(series);
        set.push(series);
        self.cursor.start(Branch {
            closed: set.clone(),
            ..Branch::default()
        });
        self.try_last(run, &set, Need::Guess);
        run.report
            .left
            .push(Task::unbounded(Work::Probe(rank + PROBE_TASKS), 0.0));
    }

    /// Up to q − 1 series that lengthen the local detour of the busiest arc of `series` most.
    fn worst_companions(&mut self, series: Series) -> Vec<Series> {
        let slot = self
            .reduced
            .arcs_of
            .span(series)
            .max_by_key(|&slot| self.flow(slot));
        while let Some(slot) = slot
            && let Some(room) = (self.q - 1).checked_sub(self.cursor.closed.len() + 1)
            && let Some(detour) = self.detour(series, slot)
        {
            let (mut worst, cap) = ((detour.extra, None), self.worst_extras[slot]);
            let mut steps = MOST_STEPS;
            for step in detour.steps {
                let other = self.detours.series(step);
                if worst.0 < cap && self.cursor.is_free(other) {
                    self.cursor.close(other);
                    let longer = self.detour(series, slot);
                    let extra = self.worst_extra(slot, longer, (room, cap), &mut steps);
                    self.cursor.reopen();
                    self.cursor.ban(other);
                    if extra > worst.0 {
                        worst = (extra, Some(other));
                    }
                }
            }
            self.cursor.lift_bans(0);
            let Some(other) = worst.1 else { break };
            self.cursor.close(other);
        }
        self.cursor.closed.clone()
    }
}
