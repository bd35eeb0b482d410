//! A map that forgets what has not been used for a while.

use std::borrow::Borrow;
use std::hash::Hash;

use rustc_hash::FxHashMap;

/// Holds at most twice `generation` entries: when the young ones number that many, the old ones go.
pub(crate) struct Cache<Key, Value> {
    young: FxHashMap<Key, Value>,
    old: FxHashMap<Key, Value>,
    generation: usize,
}

impl<Key: Hash + Eq, Value: Clone> Cache<Key, Value> {
    pub fn new(generation: usize) -> Self {
        Self { young: FxHashMap::default(), old: FxHashMap::default(), generation }
    }

    #[inline]
    pub fn get<Query: Hash + Eq + ?Sized>(&mut self, key: &Query) -> Option<Value>
    where
        Key: Borrow<Query>,
    {
        if let Some(value) = self.young.get(key) {
            return Some(value.clone());
        }
        let (key, value) = self.old.remove_entry(key)?;
        Some(self.insert(key, value))
    }

    pub fn remove(&mut self, key: &Key) {
        self.young.remove(key);
        self.old.remove(key);
    }

    pub fn retain(&mut self, keep: impl Fn(&Key) -> bool) {
        self.young.retain(|key, _| keep(key));
        self.old.retain(|key, _| keep(key));
    }

    /// The slots that [`retain`](Self::retain) passes over.
    pub fn capacity(&self) -> usize {
        self.young.capacity() + self.old.capacity()
    }

    pub fn clear(&mut self) {
        self.young.clear();
        self.old.clear();
    }

    /// Whether finding or inserting this key makes the old entries go.
    pub fn turns_over_for(&self, key: &Key) -> bool {
        self.young.len() >= self.generation && !self.young.contains_key(key)
    }

    pub fn insert(&mut self, key: Key, value: Value) -> Value {
        if self.young.len() >= self.generation {
            std::mem::swap(&mut self.young, &mut self.old);
            self.young.clear();
        }
        self.young.insert(key, value.clone());
        value
    }
}

#[cfg(test)]
mod tests {
    use super::Cache;

    #[test]
    fn keeps_what_is_in_use_and_stays_bounded() {
        let mut cache = Cache::new(4);
        cache.insert(0, "in use");
        for key in 1..100 {
            cache.insert(key, "passing");
            assert_eq!(cache.get(&0), Some("in use"));
        }
        assert!(cache.young.len() + cache.old.len() <= 8);
        assert_eq!(cache.get(&1), None);
    }
}
