//! Lists of indices by key, in two flat arrays.

/// For each key below some count, its values in the order they came.
pub struct Groups {
    starts: Vec<u32>,
    values: Vec<u32>,
}

impl Groups {
    /// Groups `(key, value)` pairs in linear time.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (u32, u32)>) -> Self {
        Self::from_pairs(keys, &pairs.collect::<Vec<_>>())
    }

    fn from_pairs(keys: usize, pairs: &[(u32, u32)]) -> Self {
        let mut starts = vec![0; keys + 1];
        for &(key, _) in pairs {
            starts[key as usize] += 1;
        }
        for key in 0..keys {
            starts[key + 1] += starts[key];
        }
        let mut values = vec![0; pairs.len()];
        for &(key, value) in pairs.iter().rev() {
            starts[key as usize] -= 1;
            values[starts[key as usize] as usize] = value;
        }
        Self { starts, values }
    }

    pub fn of(&self, key: u32) -> &[u32] {
        let key = key as usize;
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }
}
