//! Whether cliques are cheaper to count by cells than pair by pair. Costs are in steps of a few
//! nanoseconds, and need only be right to a factor of two or so.

/// The vector kernel tests this many pairs at once.
const PAIRS_IN_A_TEST: f64 = 8.0;
/// One word of a set holds this many members or cells.
const WORD: f64 = 64.0;
/// The cost of copying one elder into a ball.
const FETCH: f64 = 4.0;
/// The cost of letting one point arrive in its cell, and later leave.
const ARRIVE_AND_LEAVE: f64 = 8.0;
/// The cost of starting to weigh a set of cells, however small.
const BEGIN_WEIGHING: f64 = 2.0;

/// The anchors that are left in one block, and what is to be counted.
pub struct Workload {
    pub anchors: f64,
    /// How many elders each anchor's ball has, going by the first anchor.
    pub elders: f64,
    pub clique_size: usize,
    pub dim: usize,
    /// How many floors are counted at. A sweep serves one floor, where a ball serves all.
    pub floors: f64,
}

impl Workload {
    /// Whether cells are cheaper for a neighbourhood with these many cells and points.
    pub fn favours_cells(&self, cells: usize, points: usize) -> bool {
        self.by_cells(cells as f64, points as f64) < self.by_pairs()
    }

    /// The cost of the cheaper way.
    pub fn cost(&self, cells: usize, points: usize) -> f64 {
        self.by_cells(cells as f64, points as f64).min(self.by_pairs())
    }

    /// The cost of testing every one of these many points against every other.
    fn linking(&self, points: f64) -> f64 {
        let one_test = 1.0 + self.dim as f64 / 2.0;
        points * points / PAIRS_IN_A_TEST * one_test
    }

    pub fn by_pairs(&self) -> f64 {
        let for_an_anchor = match self.clique_size {
            2 => FETCH * self.elders,
            // Each pair is tested once.
            3 => self.linking(self.elders) / 2.0,
            _ => self.elders.powi(3) / WORD,
        };
        self.anchors * for_an_anchor
    }

    fn by_cells(&self, cells: f64, points: f64) -> f64 {
        let occupied = cells.min(self.elders);
        // A set is weighed by a popcount for each word and each bit of the fullest cell's weight,
        // which has about two bits more than the mean. Cells of one point each take a quicker way.
        let mean_bits = libm::log2(self.elders / occupied);
        let popcounts = if cells == points { 0.5 } else { mean_bits + 2.0 };
        // Only the cells before a given one are weighed, which are half on average.
        let weighing = BEGIN_WEIGHING + mean_bits + cells / WORD / 2.0 * popcounts;
        let for_an_anchor = match self.clique_size {
            2 => 2.0 * weighing,
            3 => occupied * weighing,
            _ => occupied * occupied * weighing,
        };
        let sweep = ARRIVE_AND_LEAVE * points + self.anchors * for_an_anchor;
        self.linking(cells) + self.floors * sweep
    }
}
