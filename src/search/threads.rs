//! Drives a search with native threads.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::{Engine, Problem, Rank, Ranking, SLICE_SECONDS, Search, Settings};
use crate::network::LinkId;
use crate::routing::{self, Score};

/// How often the caller is asked whether to go on.
const WATCH_EVERY: Duration = Duration::from_millis(20);

struct State {
    search: Search,
    over: bool,
    /// The duration of every task so far, in seconds.
    tasks: Vec<f64>,
}

struct Shared {
    state: Mutex<State>,
    changed: std::sync::Condvar,
}

impl Shared {
    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Searches until there is a result or `watch` returns false, and also returns each task's seconds.
/// It does not wait for the threads: each ends with the task that it is on.
pub fn solve(
    problem: &Arc<Problem>,
    settings: Settings,
    rank: Rank,
    threads: usize,
    mut watch: impl FnMut(&Search) -> bool,
) -> (Ranking, Vec<f64>) {
    let state = State {
        search: Search::new(settings, rank),
        over: false,
        tasks: Vec::new(),
    };
    let shared = Arc::new(Shared {
        state: Mutex::new(state),
        changed: std::sync::Condvar::new(),
    });
    // A thread says when it ends, well or badly. Either way the search goes no further.
    let (ended, endings) = mpsc::channel();
    for number in 0..threads {
        let (problem, shared, ended) = (
            Arc::clone(problem),
            Arc::clone(&shared),
            Farewell(ended.clone()),
        );
        thread::spawn(move || {
            let mut engine = Engine::new(&problem, &settings, rank);
            work(&shared, &mut engine, number);
            drop(ended);
        });
    }
    drop(ended);
    while endings.recv_timeout(WATCH_EVERY) == Err(RecvTimeoutError::Timeout)
        && watch(&shared.lock().search)
    {}
    let mut state = shared.lock();
    state.over = true;
    shared.changed.notify_all();
    (state.search.ranking(), std::mem::take(&mut state.tasks))
}

struct Farewell(mpsc::Sender<()>);

impl Drop for Farewell {
    fn drop(&mut self) {
        self.0.send(()).ok();
    }
}

fn work(shared: &Shared, engine: &mut Engine, number: usize) {
    let mut state = shared.lock();
    while !state.over && !state.search.is_finished() {
        let Some((task, threshold)) = state.search.next_task(number) else {
            state = shared
                .changed
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
            continue;
        };
        drop(state);
        let start = Instant::now();
        let mut report = engine.run(task, threshold, &mut || {
            start.elapsed().as_secs_f64() > SLICE_SECONDS
        });
        report.seconds = start.elapsed().as_secs_f64();
        state = shared.lock();
        state.tasks.push(report.seconds);
        state.search.finish(number, report);
        shared.changed.notify_all();
    }
}

/// Scores each of `sets`, sharing the origins among `threads`.
pub fn price(problem: &Problem, sets: &[Vec<LinkId>], threads: usize) -> Vec<Score> {
    let scores = Mutex::new(vec![Score::default(); sets.len()]);
    thread::scope(|scope| {
        for part in 0..threads {
            let scores = &scores;
            scope.spawn(move || {
                let parts =
                    routing::price(&problem.network, &problem.demand, sets, (part, threads));
                let mut scores = scores.lock().unwrap_or_else(PoisonError::into_inner);
                scores
                    .iter_mut()
                    .zip(parts)
                    .for_each(|(score, part)| *score += part);
            });
        }
    });
    scores.into_inner().unwrap_or_else(PoisonError::into_inner)
}
