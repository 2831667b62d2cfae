//! A point or a contact, with its lifespan.

/// A point's place in the order of the tree, by which its position is found. It is not its row,
/// which is the caller's number for it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Point(pub u32);

impl Point {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Life {
    pub start: f64,
    pub end: f64,
    /// The back end's own number for what lives: that of a point in tree order, or of a contact.
    pub number: u32,
    /// The row of a point, or the first entity of a contact: the number by which results name it.
    pub row: u32,
}

impl Life {
    /// The point that this is the life of, in the back end for points.
    #[inline(always)]
    pub fn point(&self) -> Point {
        Point(self.number)
    }

    /// Whether this starts before `other`. Equal starts are ordered by row, so that every set has
    /// exactly one anchor.
    #[inline]
    pub fn is_elder_of(&self, other: &Self) -> bool {
        (self.start < other.start) | ((self.start == other.start) & (self.row < other.row))
    }

    /// Whether this ends after `other`. Equal ends are ordered by row, as the members of a ball are.
    #[inline]
    pub fn outlasts(&self, other: &Self) -> bool {
        (self.end > other.end) | ((self.end == other.end) & (self.row < other.row))
    }

    /// The part of this life that lies within a window.
    #[inline]
    pub fn clipped(self, [from, to]: [f64; 2]) -> Self {
        if self.end < from || self.start > to {
            return Self { end: f64::NEG_INFINITY, ..self };
        }
        // Adding zero turns -0 into 0, so that equal times have equal bits.
        let start = if self.start < from { from + 0.0 } else { self.start };
        Self { start, end: if self.end > to { to + 0.0 } else { self.end }, ..self }
    }

    /// How long two lives overlap, which is negative if they do not.
    #[inline]
    pub fn overlap(&self, other: &Self) -> f64 {
        let start = if self.start > other.start { self.start } else { other.start };
        (if self.end < other.end { self.end } else { other.end }) - start
    }

    /// How long the life lasts, which is negative if it lies outside the query's window.
    #[inline]
    pub fn length(&self) -> f64 {
        self.end - self.start
    }
}
