//! Scores every set of at most q links, with no bounds and no reductions.

use super::cursor::{Cursor, Level, Walker};
use super::engine::Solver;
use super::task::{Run, Task, Work};
use super::{Problem, Rank};
use crate::network::{Demand, LinkId, Total};
use crate::routing::{Roads, Score, score};

/// A way to score one set.
pub trait Scorer {
    fn score(&mut self, closed: &[LinkId]) -> Score;
}

pub struct ByDijkstra {
    roads: Roads,
    demand: Demand,
}

impl ByDijkstra {
    pub fn new(problem: &Problem) -> Self {
        Self {
            roads: Roads::new(&problem.network),
            demand: problem.demand.clone(),
        }
    }
}

impl Scorer for ByDijkstra {
    fn score(&mut self, closed: &[LinkId]) -> Score {
        score(&self.roads, &self.demand, closed)
    }
}

pub struct Exhaustive {
    scorer: Box<dyn Scorer>,
    links: Vec<LinkId>,
    cursor: Cursor,
    baseline: Score,
    q: usize,
    rank: Rank,
}

impl Exhaustive {
    pub fn new(problem: &Problem, q: usize, rank: Rank, mut scorer: Box<dyn Scorer>) -> Self {
        let links: Vec<LinkId> = problem.network.closable().collect();
        Self {
            baseline: scorer.score(&[]),
            scorer,
            cursor: Cursor::new(links.len()),
            links,
            q,
            rank,
        }
    }

    fn extend(&mut self, run: &mut Run, share: f64) {
        let room = self.q - self.cursor.closed.len();
        let items = self
            .cursor
            .take_next()
            .unwrap_or_else(|| self.cursor.free().collect());
        let level = Level {
            items: &items,
            room,
            share,
            resume: Work::Search,
        };
        self.walk(
            run,
            level,
            |_, _| Total::MAX,
            |search, run, item, share| {
                search.cursor.close(item);
                search.judge(run);
                if room > 1 {
                    search.extend(run, share);
                }
                search.cursor.reopen();
            },
        );
    }

    /// Lists the closed set if it belongs in the ranking.
    fn judge(&mut self, run: &mut Run) {
        let set: Vec<LinkId> = self
            .cursor
            .closed
            .iter()
            .map(|&item| self.links[item as usize])
            .collect();
        let score = self.scorer.score(&set);
        run.report.scored += 1;
        let value = self.rank.value(score);
        let strands = score.stranded > self.baseline.stranded;
        if strands != (self.rank == Rank::Cutoff) || value < run.board.threshold() {
            return;
        }
        let none_idle = (0..set.len()).all(|reopened| {
            let rest = [&set[..reopened], &set[reopened + 1..]].concat();
            self.rank.value(self.scorer.score(&rest)) < value
        });
        if none_idle {
            run.offer(value, set);
        }
    }
}

impl Walker for Exhaustive {
    fn cursor(&mut self) -> &mut Cursor {
        &mut self.cursor
    }
}

impl Solver for Exhaustive {
    fn solve(&mut self, task: Task, run: &mut Run) {
        run.report.baseline = Some(self.baseline);
        if let Work::Search(branch) = task.work {
            self.cursor.start(branch);
            self.extend(run, task.share);
        }
    }
}
