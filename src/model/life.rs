//! An anchor or one of its elders, with its lifespan.

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Life {
    pub start: f64,
    pub end: f64,
    /// The back end's own number for it.
    pub point: u32,
    /// The caller's number, by which results name it.
    pub row: u32,
}

impl Life {
    /// Equal starts are ordered by row, so that every set has exactly one anchor.
    #[inline]
    pub fn is_elder_of(&self, other: &Self) -> bool {
        (self.start < other.start) | ((self.start == other.start) & (self.row < other.row))
    }

    /// Negative for a point that lies outside the query's window.
    #[inline]
    pub fn length(&self) -> f64 {
        self.end - self.start
    }
}
