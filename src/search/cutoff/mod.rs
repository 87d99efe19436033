//! The bounded search for the cut-off ranking. It needs no distances.
//!
//! In a set with no idle link every series is parted, so the search only completes small cuts along
//! local detours, and only starts one from a series whose ceiling can reach the threshold.

mod ceilings;
mod pockets;
mod stranding;

use std::cmp::Reverse;

use super::Problem;
use super::cursor::{Ceilings, Cursor, Level, Walker};
use super::engine::Solver;
use super::parting::{is_parted, to_part};
use super::task::{Branch, Run, Task, Work};
use crate::network::{Total, Trips};
use crate::routing::{Detours, Folding, Reduced, Series};
use stranding::Stranding;

pub struct CutoffSearch {
    reduced: Reduced,
    stranding: Stranding,
    detours: Detours,
    cursor: Cursor,
    q: usize,
}

impl CutoffSearch {
    pub fn new(problem: &Problem, q: usize) -> Self {
        let reduced = Reduced::for_search(&problem.network, &problem.demand, Folding::Off);
        Self {
            stranding: Stranding::new(&reduced, problem),
            detours: Detours::new(&reduced),
            cursor: Cursor::new(reduced.series_count()),
            reduced,
            q,
        }
    }

    /// Visits the closed set, and searches the sets that add free series to it.
    fn visit(&mut self, run: &mut Run, share: f64) {
        let room = self.q - self.cursor.closed.len();
        if let Some(items) = to_part(&self.reduced, &mut self.detours, &self.cursor) {
            if room > 0 {
                let items = self.cursor.take_next().unwrap_or(items);
                let level = Level {
                    items: &items,
                    room,
                    share,
                    resume: Work::Search,
                };
                self.walk(
                    run,
                    level,
                    |search, _| search.stranding.all_trips.into(),
                    Self::add,
                );
            }
            return;
        }
        let closed = self.cursor.closed.clone();
        let stranded = self.count(run, &closed);
        let ceilings = (room > 0).then(|| self.ceilings(room, run.need(stranded)));
        if stranded >= run.board.threshold()
            && !closed.is_empty()
            && self.idle(run, &closed, stranded).is_none()
        {
            run.offer_series(&self.reduced, stranded, &closed);
        }
        let Some(ceilings) = ceilings else { return };
        let items = ceilings.worth_trying(&mut self.cursor, run.need(stranded));
        let level = Level {
            items: &items,
            room,
            share,
            resume: Work::Search,
        };
        let all = Total::from(self.stranding.all_trips);
        let bound =
            |search: &mut Self, series| all.min(stranded + ceilings.with(&search.cursor, series));
        self.walk(run, level, bound, Self::add);
    }

    fn add(&mut self, run: &mut Run, series: Series, share: f64) {
        self.cursor.close(series);
        self.visit(run, share);
        self.cursor.reopen();
    }

    /// Ceilings beside the set last counted. A last series counts only if it is parted.
    fn ceilings(&mut self, room: usize, need: Total) -> Ceilings {
        let flow = self.stranding.hub_flows(&self.reduced);
        let ceiling = |series: Series| {
            let trips: Total = self.reduced.arcs_of[series]
                .iter()
                .map(|&arc| Total::from(flow[arc as usize]))
                .sum();
            let mut may_be_last = || {
                trips >= need && is_parted(&self.reduced, &mut self.detours, &self.cursor, series)
            };
            if self.cursor.is_free(series) && (room > 1 || may_be_last()) {
                trips
            } else {
                0
            }
        };
        let of = (0..self.reduced.series_count() as Series)
            .map(ceiling)
            .collect();
        Ceilings::new(of, &self.cursor, room)
    }

    fn count(&mut self, run: &mut Run, set: &[Series]) -> Total {
        run.report.scored += 1;
        let stranded: Trips = self.stranding.count(&self.reduced, set);
        stranded.into()
    }

    /// The place in `set` of a series that strands nothing beside the others.
    fn idle(&mut self, run: &mut Run, set: &[Series], stranded: Total) -> Option<usize> {
        (0..set.len()).rev().find(|&place| {
            self.count(run, &[&set[..place], &set[place + 1..]].concat()) == stranded
        })
    }

    /// Adds the series that strands most to `closed`, and lists the result without idle series.
    fn greedy_step(&mut self, run: &mut Run, closed: &mut Vec<Series>) -> bool {
        self.cursor.start(Branch {
            closed: closed.clone(),
            ..Branch::default()
        });
        let before = self.count(run, closed);
        let ceilings = self.ceilings(1, 1);
        let mut worst: Option<(Total, Reverse<Series>)> = None;
        for series in ceilings.worth_trying(&mut self.cursor, 1) {
            if worst.is_none_or(|worst| before + ceilings.of[series as usize] >= worst.0) {
                let stranded = self.count(run, &[closed.as_slice(), &[series]].concat());
                worst = worst.max((stranded > before).then_some((stranded, Reverse(series))));
            }
        }
        closed.extend(worst.map(|(_, Reverse(series))| series));
        self.offer_trimmed(run, closed.clone());
        worst.is_some()
    }

    fn offer_trimmed(&mut self, run: &mut Run, mut set: Vec<Series>) {
        let stranded = self.count(run, &set);
        if stranded >= run.board.threshold() {
            while let Some(place) = self.idle(run, &set, stranded) {
                set.remove(place);
            }
            if !set.is_empty() {
                run.offer_series(&self.reduced, stranded, &set);
            }
        }
    }
}

impl Walker for CutoffSearch {
    fn cursor(&mut self) -> &mut Cursor {
        &mut self.cursor
    }
}

impl Solver for CutoffSearch {
    fn solve(&mut self, task: Task, run: &mut Run) {
        self.detours.trim();
        run.report.ceiling = Some(self.stranding.all_trips.into());
        match task.work {
            Work::Partings(_) | Work::Survey(_) | Work::Probe(_) | Work::NearCut(_) => {}
            Work::Search(branch) => {
                self.cursor.start(branch);
                self.visit(run, task.share);
            }
            Work::Greedy(mut closed) => {
                if self.greedy_step(run, &mut closed) {
                    run.go_on_greedily(closed, self.q);
                }
            }
            Work::Seed(seed) => {
                for closed in pockets::around(&self.reduced, &self.stranding, seed, self.q) {
                    self.offer_trimmed(run, closed.clone());
                    let patience = self.q - closed.len();
                    run.go_on_climbing(closed, patience);
                }
            }
            Work::Climb {
                mut closed,
                patience,
            } => {
                if patience > 0 && self.greedy_step(run, &mut closed) {
                    let patience = patience - 1;
                    run.go_on_climbing(closed, patience);
                }
            }
        }
    }
}
