//! The tasks of a proof that wait for an engine.

use std::cmp::Reverse;

use super::task::Task;

/// A stack of tasks, each with the engine that handed it back.
pub struct Backlog(Vec<(Task, Option<usize>)>);

impl Backlog {
    /// `tasks` are in the order in which they should run.
    pub fn new(tasks: Vec<Task>) -> Self {
        Self(tasks.into_iter().rev().map(|task| (task, None)).collect())
    }

    pub fn push(&mut self, task: Task, engine: usize) {
        self.0.push((task, Some(engine)));
    }

    /// One of the `eligible` tasks for `engine`. Its own latest is best, since it has those links
    /// closed already. Failing that, a task from near the root keeps it busy longest.
    pub fn take(&mut self, engine: usize, eligible: impl Fn(&Task) -> bool) -> Option<Task> {
        let waiting = || {
            self.0
                .iter()
                .enumerate()
                .filter(|(_, (task, _))| eligible(task))
        };
        let own = waiting().rfind(|(_, (_, owner))| *owner == Some(engine));
        let other = || waiting().max_by_key(|(_, (task, _))| (Reverse(task.depth()), task.bound));
        let (place, _) = own.or_else(other)?;
        Some(self.0.remove(place).0)
    }

    pub fn retain(&mut self, mut keep: impl FnMut(&mut Task) -> bool) {
        self.0.retain_mut(|(task, _)| keep(task));
    }

    pub fn iter(&self) -> impl Iterator<Item = &Task> {
        self.0.iter().map(|(task, _)| task)
    }
}
