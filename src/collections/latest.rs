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
        match &mut *lock(&self.0) {
            Some((known, value)) if *known == key => return Ok(value.clone()),
            // A stale value is dropped first, so that its memory can serve the new one.
            stale => *stale = None,
        }
        let value = Arc::new(build()?);
        *lock(&self.0) = Some((key, value.clone()));
        Ok(value)
    }
}

/// Locks a mutex, even a poisoned one. Never hold the lock while building. A thread that waits for
/// rayon takes up other work, which may be another query of the same graph.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
