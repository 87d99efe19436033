//! The one place that knows how far a search has come. It never sees the network.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::backlog::Backlog;
use super::leaderboard::{Found, Leaderboard};
use super::task::{Assignment, Branch, MOST_ENGINES, Note, Report, Task, Work};
use super::{Method, Rank, Settings};
use crate::network::Total;
use crate::routing::{Score, Series};

/// Up to this q a proof is likely, and local search only has to raise the threshold for it.
const PROVABLE_Q: usize = 5;
/// Above it, local search first tries this many sets that nearly cut the network.
const NEAR_CUTS: usize = 64;
/// Seconds that local search may have before the proof begins, where that is unlikely to end.
const HEAD_START: f64 = 0.7;
/// The share of the progress that sets with parted links stand for, where there are any.
const PARTINGS_SHARE: f64 = 0.1;
/// The shortest and longest slice of time, in seconds. Between them it is a share of the work so far.
const SLICE: (f64, f64) = (0.002, 0.025);
const SLICE_SHARE: f64 = 0.01;

/// The top of one ranking, final or so far.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Ranking {
    pub sets: Vec<Found>,
    /// Every other set has been ruled out.
    pub proven: bool,
    /// More sets tie with the worst than are listed.
    pub more_ties: bool,
    /// No set has a higher value. The bounded search gives it while it has no proof.
    pub upper_bound: Option<Total>,
    /// Known once a task has run, for the methods that need it.
    pub baseline: Option<Score>,
    /// Sets whose value was worked out, in whole or in part.
    pub scored: u64,
}

/// What is known of a task while an engine has it.
struct Lease {
    engine: usize,
    task: u64,
    share: f64,
    bound: Total,
    local_search: bool,
    survey: bool,
}

/// Hands out the tasks of one ranking, depth first, and gathers their reports.
pub struct Search {
    settings: Settings,
    /// How many times larger than the finest its assignments are.
    grain: usize,
    board: Leaderboard,
    proof: Backlog,
    local_search: Vec<Task>,
    leases: Vec<Lease>,
    /// Each note with the engine that it came from, and how many of them each engine has had.
    notes: Vec<(usize, Arc<Note>)>,
    notes_read: Vec<usize>,
    /// The series whose solo is among the notes.
    solos: FxHashSet<Series>,
    /// Seconds spent on the proof, and on local search.
    spent: [f64; 2],
    baseline: Option<Score>,
    scored: u64,
    handed_out: u64,
    ceiling: Option<Total>,
    /// The sum of the shares of all tasks that turned out to be needed.
    whole: f64,
}

impl Search {
    pub fn new(settings: Settings, rank: Rank) -> Self {
        let root =
            |work: fn(Branch) -> Work, share| Task::unbounded(work(Branch::default()), share);
        let proof = match (settings.method, rank) {
            (Method::Greedy, _) => vec![Task::unbounded(Work::Greedy(Vec::new()), 1.0)],
            (Method::Auto, Rank::Detour) => {
                let probes = if (2..=PROVABLE_Q).contains(&settings.q) {
                    MOST_ENGINES
                } else {
                    0
                };
                let first = [Work::Survey(0..u32::MAX)]
                    .into_iter()
                    .chain((0..probes).map(Work::Probe));
                let roots = [
                    root(Work::Search, 1.0 - PARTINGS_SHARE),
                    root(Work::Partings, PARTINGS_SHARE),
                ];
                first
                    .map(|work| Task::unbounded(work, 0.0))
                    .chain(roots)
                    .collect()
            }
            _ => vec![root(Work::Search, 1.0)],
        };
        let q = settings.q.min(10);
        let seeds = match (settings.method, rank) {
            (Method::Auto, Rank::Detour) if q > PROVABLE_Q => 16 * q * q,
            (Method::Auto, Rank::Detour) => [0, 0, 4, 32, 32, 32][q],
            (Method::Auto, _) => 2 * q.saturating_sub(2).pow(3),
            _ => 0,
        };
        let near_cuts = match (settings.method, rank) {
            (Method::Auto, Rank::Detour) if q > PROVABLE_Q => NEAR_CUTS,
            _ => 0,
        };
        let local_search = (0..near_cuts)
            .map(Work::NearCut)
            .chain((0..seeds).map(Work::Seed));
        Self {
            settings,
            grain: 1,
            board: Leaderboard::new(&settings),
            proof: Backlog::new(proof),
            local_search: local_search
                .rev()
                .map(|work| Task::unbounded(work, 0.0))
                .collect(),
            leases: Vec::new(),
            notes: Vec::new(),
            notes_read: Vec::new(),
            solos: FxHashSet::default(),
            spent: [0.0; 2],
            baseline: None,
            scored: 0,
            handed_out: 0,
            ceiling: None,
            whole: 1.0,
        }
    }

    /// Hands out no more assignments than `engines` need, for when each one costs a message.
    pub fn coarse(self, engines: usize) -> Self {
        Self {
            grain: (MOST_ENGINES / engines).max(1),
            ..self
        }
    }

    /// Work for `engine`, which has none.
    pub fn next_task(&mut self, engine: usize) -> Option<Assignment> {
        let tasks = self.choose(engine);
        let first = tasks.first()?;
        self.handed_out += 1;
        self.leases.push(Lease {
            engine,
            task: self.handed_out,
            share: tasks.iter().map(|task| task.share).sum(),
            bound: tasks.iter().map(|task| task.bound).max()?,
            local_search: first.is_local_search(),
            survey: first.is_survey(),
        });
        let slice = (SLICE_SHARE * self.work_seconds()).max(SLICE.0);
        self.notes_read
            .resize(self.notes_read.len().max(engine + 1), 0);
        let read = std::mem::replace(&mut self.notes_read[engine], self.notes.len());
        let news = self.notes[read..].iter().filter(|note| note.0 != engine);
        Some(Assignment {
            lineage: (self.handed_out, first.parent),
            tasks,
            threshold: self.board.threshold(),
            slice: (slice * self.grain as f64).min(SLICE.1),
            notes: news.map(|note| Arc::clone(&note.1)).collect(),
        })
    }

    /// Local search has its share of the time, and any that the proof cannot use.
    fn choose(&mut self, engine: usize) -> Vec<Task> {
        if self.is_finished() {
            return Vec::new();
        }
        let [proof, local_search] = self.spent;
        let allowance = match self.settings.q > PROVABLE_Q {
            true => 3.0 * proof + HEAD_START,
            false => 0.15 * proof,
        };
        let surveying =
            self.leases.iter().any(|lease| lease.survey) || self.proof.iter().any(Task::is_survey);
        let mut tasks = Vec::new();
        if local_search > allowance || self.local_search.is_empty() {
            tasks = self
                .proof
                .take(engine, self.grain, |task| task.is_survey() == surveying);
        }
        if tasks.is_empty() {
            tasks.extend(self.local_search.pop());
        }
        tasks
    }

    /// Takes in the report on the task that `engine` had.
    pub fn finish(&mut self, engine: usize, report: Report) {
        let Some(place) = self.leases.iter().position(|lease| lease.engine == engine) else {
            return;
        };
        let lease = self.leases.swap_remove(place);
        self.spent[usize::from(lease.local_search)] += report.seconds;
        self.scored += report.scored;
        self.baseline = self.baseline.or(report.baseline);
        for set in &report.found {
            self.board.offer(set);
        }
        let news = report.notes.into_iter().filter(|note| match **note {
            Note::Solo { series, .. } => self.solos.insert(series),
            Note::Extras { .. } => true,
        });
        self.notes.extend(news.map(|note| (engine, note)));
        for mut task in report.left.into_iter().rev() {
            task.parent = lease.task;
            match task.is_local_search() {
                true => {
                    // Near-cuts are quick, so all are tried before a climb starts from the worst.
                    let is_near_cut = |task: &Task| matches!(task.work, Work::NearCut(_));
                    let place = self.local_search.partition_point(|task| !is_near_cut(task));
                    self.local_search.insert(place, task);
                }
                false => self.proof.push(task, engine),
            }
        }
        let threshold = self.board.threshold();
        self.ceiling = self.ceiling.or(report.ceiling);
        if report.no_partings && self.settings.method == Method::Auto {
            self.whole = 1.0 - PARTINGS_SHARE;
        }
        self.proof.retain(|task| {
            if lease.survey && !task.is_survey() {
                task.parent = lease.task;
            }
            task.bound >= threshold
                && !(report.no_partings && matches!(task.work, Work::Partings(_)))
        });
    }

    /// The share and bound of each part of the proof that is still to come back.
    fn open(&self) -> impl Iterator<Item = (f64, Total)> {
        let leased = self.leases.iter().filter(|lease| !lease.local_search);
        let waiting = self.proof.iter().map(|task| (task.share, task.bound));
        leased
            .map(|lease| (lease.share, lease.bound))
            .chain(waiting)
    }

    pub fn is_finished(&self) -> bool {
        self.open().next().is_none()
    }

    /// An estimate of the share that is done. It never falls, and is 1 only at the end.
    pub fn progress(&self) -> f64 {
        match self.is_finished() {
            true => 1.0,
            false => {
                (1.0 - self.open().map(|open| open.0).sum::<f64>() / self.whole).clamp(0.0, 0.999)
            }
        }
    }

    /// Seconds that all tasks have taken.
    pub fn work_seconds(&self) -> f64 {
        self.spent.iter().sum()
    }

    /// The highest value so far.
    pub fn worst(&self) -> Total {
        self.board.worst()
    }

    pub fn ranking(&self) -> Ranking {
        let (sets, more_ties) = self.board.listed();

        let upper_bound = self.open().map(|open| open.1.max(self.worst())).max();
        Ranking {
            sets,
            proven: self.is_finished() && self.settings.method != Method::Greedy,
            more_ties,
            upper_bound: upper_bound
                .zip(self.ceiling)
                .map(|(bound, ceiling)| bound.min(ceiling)),
            baseline: self.baseline,
            scored: self.scored,
        }
    }
}
