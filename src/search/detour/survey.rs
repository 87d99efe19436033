//! The worst local detours in the intact network. Engines share the work, and what it finds.

use std::ops::Range;

use super::DetourSearch;
use super::ceilings::{MOST_COMPANIONS, MOST_STEPS};
use crate::routing::Series;
use crate::search::task::{Branch, MOST_ENGINES, Note, Run, Task, Work};

impl DetourSearch {
    /// Lowers `worst_extras` for `series`, and hands back those that there is no time for.
    pub(super) fn survey(&mut self, run: &mut Run, series: Range<Series>) {
        let end = series.end.min(self.reduced.series_count() as Series);
        if self.q - 1 > MOST_COMPANIONS || series.start >= end {
            return;
        }
        self.cursor.start(Branch::default());
        let (mut next, mut extras) = (series.start, Vec::new());
        while next < end && (next == series.start || !(run.is_due)()) {
            self.detours.trim();
            for slot in self.reduced.arcs_of.span(next) {
                let (detour, cap) = (self.detour(next, slot), self.longest);
                extras.push(self.worst_extra(slot, detour, (self.q - 1, cap), &mut { MOST_STEPS }));
            }
            next += 1;
        }
        let first = self.reduced.arcs_of.span(series.start).start;
        self.worst_extras[first..][..extras.len()].copy_from_slice(&extras);
        run.report.notes.push(Note::Extras { first, extras }.into());
        let size = (next - series.start).max((end - next).div_ceil(MOST_ENGINES as Series));
        let part = |start: Series| Task::unbounded(Work::Survey(start..end.min(start + size)), 0.0);
        run.report
            .left
            .extend((next..end).step_by(size as usize).map(part));
    }
}
