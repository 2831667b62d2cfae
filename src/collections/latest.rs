//! Remembers the last value built, since queries tend to come in runs with one radius or eps.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::model::Result;

pub struct Latest<Key, Value>(Mutex<Option<(Key, Arc<Value>)>>);

impl<Key, Value> Default for Latest<Key, Value> {
    fn default() -> Self {
        Self(Mutex::new(None))
    }
}

impl<Key: PartialEq, Value> Latest<Key, Value> {
    pub fn get(&self, key: Key, build: impl FnOnce() -> Result<Value>) -> Result<Arc<Value>> {
        match self.find(&key) {
            Some(value) => Ok(value),
            None => Ok(self.keep(key, build()?)),
        }
    }

    /// The value, if it is that of this key. A stale value is dropped, so that its memory can serve
    /// the new one.
    pub fn find(&self, key: &Key) -> Option<Arc<Value>> {
        let mut latest = lock(&self.0);
        latest.take_if(|(known, _)| known != key);
        latest.as_ref().map(|(_, value)| value.clone())
    }

    pub fn keep(&self, key: Key, value: Value) -> Arc<Value> {
        let value = Arc::new(value);
        *lock(&self.0) = Some((key, value.clone()));
        value
    }
}

/// Locks a mutex, even a poisoned one. Never hold the lock while building. A thread that waits for
/// rayon takes up other work, which may be another query of the same graph.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
