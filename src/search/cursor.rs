//! A place in the tree of sets, and how to walk its branches or hand them back.

use super::task::{Branch, Run, Task, Work};
use crate::network::Total;

/// Tasks of about one slice each that are split off an unfinished level, ahead of its remainder.
const SPLIT_OFF: usize = 8;

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Free,
    Closed,
    Banned,
}

/// The items closed on the way here, and those that earlier branches have dealt with.
pub struct Cursor {
    pub closed: Vec<u32>,
    pub banned: Vec<u32>,
    status: Vec<Status>,
    /// Restricts the first level of a resumed branch.
    next: Vec<u32>,
    /// Set once the slice is over: every level then hands back what it has left.
    paused: bool,
}

impl Cursor {
    pub fn new(items: usize) -> Self {
        Self {
            closed: Vec::new(),
            banned: Vec::new(),
            status: vec![Status::Free; items],
            next: Vec::new(),
            paused: false,
        }
    }

    pub fn start(&mut self, branch: Branch) {
        self.status.fill(Status::Free);
        self.closed.clear();
        self.banned.clear();
        branch.closed.iter().for_each(|&item| self.close(item));
        branch.banned.iter().for_each(|&item| self.ban(item));
        (self.next, self.paused) = (branch.next, false);
    }

    #[inline]
    pub fn is_free(&self, item: u32) -> bool {
        self.status[item as usize] == Status::Free
    }

    #[inline]
    pub fn is_closed(&self, item: u32) -> bool {
        self.status[item as usize] == Status::Closed
    }

    pub fn free(&self) -> impl Iterator<Item = u32> {
        (0..self.status.len() as u32).filter(|&item| self.is_free(item))
    }

    #[inline]
    pub fn close(&mut self, item: u32) {
        self.status[item as usize] = Status::Closed;
        self.closed.push(item);
    }

    /// Frees the item closed last.
    #[inline]
    pub fn reopen(&mut self) {
        if let Some(item) = self.closed.pop() {
            self.status[item as usize] = Status::Free;
        }
    }

    #[inline]
    pub fn ban(&mut self, item: u32) {
        self.status[item as usize] = Status::Banned;
        self.banned.push(item);
    }

    /// The number of bans, for [`Self::lift_bans`].
    #[inline]
    pub fn bans(&self) -> usize {
        self.banned.len()
    }

    /// Lifts all but the first `keep` bans.
    #[inline]
    pub fn lift_bans(&mut self, keep: usize) {
        for item in self.banned.drain(keep..) {
            self.status[item as usize] = Status::Free;
        }
    }

    /// The items that this level may branch on.
    pub fn candidates(&self) -> Vec<u32> {
        if self.next.is_empty() {
            self.free().collect()
        } else {
            self.next.clone()
        }
    }

    /// What this level must branch on if it is where a handed-back branch resumes.
    pub fn take_next(&mut self) -> Option<Vec<u32>> {
        (!self.next.is_empty()).then(|| std::mem::take(&mut self.next))
    }
}

/// One level of the tree: the sets that hold at least one of `items`.
pub struct Level<'a> {
    pub items: &'a [u32],
    /// How many more items a set may take.
    pub room: usize,
    pub share: f64,
    /// The kind of task that resumes it.
    pub resume: fn(Branch) -> Work,
}

/// A search that walks levels.
pub trait Walker: Sized {
    fn cursor(&mut self) -> &mut Cursor;

    /// Calls `visit` with each item and its share, and bans it for the items after it. `bound` gives
    /// the highest value that the sets of an item can have; it must not rise along the items.
    fn walk(
        &mut self,
        run: &mut Run,
        level: Level,
        bound: impl Fn(&mut Self, u32) -> Total,
        mut visit: impl FnMut(&mut Self, &mut Run, u32, f64),
    ) {
        let (bans, depth) = (self.cursor().bans(), self.cursor().closed.len());
        let count = level.items.len();
        // Of the sets of `room` items, this share holds none of the first `done`.
        let left =
            |done: usize| level.share * (1.0 - done as f64 / count as f64).powi(level.room as i32);
        let mut done = 0;
        while done < count && !self.cursor().paused {
            let item = level.items[done];
            let (most, handed_back) = (bound(self, item), run.report.left.len());
            if most < run.board.least(depth + 1) {
                done = count;
                break;
            }
            visit(self, run, item, left(done) - left(done + 1));
            run.report.left[handed_back..]
                .iter_mut()
                .for_each(|task| task.bound = task.bound.min(most));
            self.cursor().ban(item);
            self.cursor().paused |= (run.is_due)();
            done += 1;
        }
        let (size, first) = (done.max(1), done);
        while done < count {
            let past = if done - first < SPLIT_OFF * size {
                count.min(done + size)
            } else {
                count
            };
            let bound = bound(self, level.items[done]);
            if bound < run.board.least(depth + 1) {
                break;
            }
            let cursor = self.cursor();
            let next = level.items[done..past].to_vec();
            let branch = Branch {
                closed: cursor.closed.clone(),
                banned: cursor.banned.clone(),
                next,
            };
            branch.next.iter().for_each(|&item| cursor.ban(item));
            let share = left(done) - left(past);
            run.report.left.push(Task {
                bound,
                ..Task::unbounded((level.resume)(branch), share)
            });
            done = past;
        }
        self.cursor().lift_bans(bans);
    }
}

/// Each item with its value, highest first; of equals, the lower number.
pub fn falling(
    valued: impl IntoIterator<Item = (Total, u32)>,
) -> impl Iterator<Item = (Total, u32)> {
    // The complement makes it a plain sort, which is compiled once for all callers.
    let mut keyed = Vec::from_iter(valued.into_iter().map(|(value, item)| (!value, item)));
    keyed.sort_unstable();
    keyed.into_iter().map(|(key, item)| (!key, item))
}

/// Puts `items` in the order of [`falling`].
pub fn sort_falling(items: &mut [u32], value: impl Fn(u32) -> Total) {
    let valued = Vec::from_iter(items.iter().map(|&item| (value(item), item)));
    for (place, (_, item)) in items.iter_mut().zip(falling(valued)) {
        *place = item;
    }
}

/// Items with a ceiling each on what closing them can add, highest first.
pub struct Ceilings {
    pub of: Vec<Total>,
    order: Vec<u32>,
    room: usize,
}

impl Ceilings {
    /// Orders the free items, for sets that may take `room` more of them.
    pub fn new(of: Vec<Total>, cursor: &Cursor, room: usize) -> Self {
        let mut order: Vec<u32> = cursor
            .free()
            .filter(|&item| of[item as usize] > 0)
            .collect();
        sort_falling(&mut order, |item| of[item as usize]);
        Self { of, order, room }
    }

    /// The sum of the `count` highest ceilings of free items other than `except`.
    pub fn best(&self, cursor: &Cursor, count: usize, except: u32) -> Total {
        let others = self
            .order
            .iter()
            .filter(|&&item| item != except && cursor.is_free(item));
        others.take(count).map(|&item| self.of[item as usize]).sum()
    }

    /// The most that a set of free items that holds `item` can add.
    pub fn with(&self, cursor: &Cursor, item: u32) -> Total {
        self.of[item as usize] + self.best(cursor, self.room - 1, item)
    }

    /// The items to branch on, in order: every set that adds `need` holds one of them.
    pub fn worth_trying(&self, cursor: &mut Cursor, need: Total) -> Vec<u32> {
        if let Some(mut next) = cursor.take_next() {
            sort_falling(&mut next, |item| self.of[item as usize]);
            return next;
        }
        let reach = |first: usize| -> Total {
            self.order[first..]
                .iter()
                .take(self.room)
                .map(|&item| self.of[item as usize])
                .sum()
        };
        let count = (0..self.order.len())
            .take_while(|&first| reach(first) >= need)
            .count();
        self.order[..count].to_vec()
    }
}
