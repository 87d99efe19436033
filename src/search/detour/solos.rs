//! What a series does when it closes alone, kept to bound it beside others.
//!
//! Links far apart add up: together they cost what each costs alone. So a series' exact solo gain,
//! with local detours only for the trips that both it and the closed ones move, is a far lower
//! ceiling than local detours for all its trips.

use super::DetourSearch;
use crate::network::{Total, Trips};
use crate::routing::{Forest, Reduced, Series};

/// A solo is worked out once its series has been scored this often, which costs about as much.
const USES: u8 = 3;
/// Solos that make it worth reopening and closing one series.
const BATCH: usize = 8;
/// The most flows kept over all solos: 48 MB.
const MOST_FLOWS: usize = 6 << 20;

struct Solo {
    gain: Total,
    /// The trips that it reroutes, on each arc of their new routes.
    moved: Vec<Trips>,
}

pub struct Solos {
    known: Vec<Option<Solo>>,
    uses: Vec<u8>,
    wanted: Vec<Series>,
    room: usize,
}

impl Solos {
    pub fn new(reduced: &Reduced) -> Self {
        Self {
            known: (0..reduced.series_count()).map(|_| None).collect(),
            uses: vec![0; reduced.series_count()],
            wanted: Vec::new(),
            room: MOST_FLOWS / reduced.graph.arcs.len().max(1),
        }
    }

    pub fn note_use(&mut self, series: Series) {
        let uses = &mut self.uses[series as usize];
        *uses = uses.saturating_add(1);
        if *uses == USES && self.room > 0 {
            self.room -= 1;
            self.wanted.push(series);
        }
    }

    /// Works out the solos that have become worth having. That reopens everything, so it waits until the
    /// forest must do that anyway to reach `next`, or until many are wanted.
    pub fn catch_up(&mut self, reduced: &Reduced, forest: &mut Forest, next: &[Series]) {
        if forest
            .closed()
            .next()
            .is_some_and(|first| next.contains(&first))
            && self.wanted.len() < BATCH * next.len()
        {
            return;
        }
        for series in self.wanted.drain(..) {
            if forest.move_to(reduced, &[]) && forest.close(reduced, series) {
                let gain = forest.cost - forest.baseline.cost;
                self.known[series as usize] = Some(Solo {
                    gain,
                    moved: forest.flows.moved.clone(),
                });
            }
        }
    }
}

impl DetourSearch {
    /// The most that the free `series` can add to the closed ones, judging by its solo.
    pub(super) fn ceiling_from_solo(&mut self, series: Series) -> Option<Total> {
        let mut ceiling = self.solos.known[series as usize].as_ref()?.gain;
        let arc = |search: &Self, slot: usize| search.reduced.arcs_of.items()[slot] as usize;
        // Trips that the closed series have moved take the local detour.
        let moved_here = |search: &Self, slot| {
            search.forest.flows.moved[arc(search, slot)].min(search.flow(slot))
        };
        ceiling += self.sum_over_detours(series, moved_here)?;
        // The others take their solo routes, with a local detour at each closed arc.
        let moved_there = |search: &Self, slot| {
            search.solos.known[series as usize]
                .as_ref()
                .map_or(0, |solo| solo.moved[arc(search, slot)])
        };
        let closed = self.cursor.closed.len();
        self.cursor.close(series);
        let patches: Option<Total> = (0..closed)
            .map(|place| self.sum_over_detours(self.cursor.closed[place], moved_there))
            .sum();
        self.cursor.reopen();
        Some(ceiling + patches?)
    }
}
