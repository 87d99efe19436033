//! One sort for every kind of item. The standard sorts compile anew for each item type and key,
//! which would add some 25 kB to the worker's download.

/// Sorts `items` by `key`, keeping the order of equal ones.
pub fn sort_by<T: Clone>(items: &mut [T], key: impl Fn(&T) -> u64) {
    let mut ranks: Vec<(u64, usize)> = items.iter().map(key).zip(0..).collect();
    ranks.sort_unstable();
    let before = items.to_vec();
    for (item, (_, place)) in items.iter_mut().zip(ranks) {
        item.clone_from(&before[place]);
    }
}

/// A key that orders finite numbers as they are ordered.
pub fn rising(value: f64) -> u64 {
    let bits = value.to_bits();
    if value.is_sign_negative() {
        !bits
    } else {
        bits | 1 << 63
    }
}

/// A key that puts the largest count first.
pub fn falling(count: usize) -> u64 {
    !(count as u64)
}

/// A key that orders pairs by their first number, then their second.
pub fn pair(first: u32, second: u32) -> u64 {
    u64::from(first) << 32 | u64::from(second)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_sort_across_zero_and_equal_ones_stay_in_order() {
        let mut items = [
            (2.5, 'a'),
            (-1.0, 'b'),
            (0.0, 'c'),
            (-7.0, 'd'),
            (-1.0, 'e'),
            (0.1, 'f'),
        ];
        sort_by(&mut items, |item| rising(item.0));
        assert_eq!(String::from_iter(items.map(|item| item.1)), "dbecfa");
    }
}
