//! Chooses the inner loops, which settle in `f32` all the pairs that are not on the rim.

use std::ops::Range;

use wide::f32x8;

use super::common::{Count, StartedNear};
use super::layout::{Extent, Layout, Sorted};
use super::sort::{ANY_DIM, BETWEEN, MAX, Question, SQUARES, SUM, Sort, SortBoxes, SortCommon};
use super::triangles::{CountTriangles, Destination, Gathered, ListTriangles};
use super::vector::{Work, compiled};
use crate::engine::Counted;
use crate::model::{Norm, Result};
use crate::patterns::Links;

/// Counts triangles, from the gathered anchor with the given number on.
type TriangleCounter = fn(&Layout, (Gathered<'_>, usize)) -> Counted;
type TriangleLister = for<'a> fn(&Layout, (Gathered<'a>, Destination<'a>)) -> Result<usize>;

/// The loops for one norm and dimension.
#[derive(Clone, Copy)]
pub struct Sieve {
    sort: fn(&Layout, Question) -> Sorted,
    /// `Lanes::started_near`, for the commonest spaces.
    started_near: fn(&Layout, (Question, f32)) -> Option<u64>,
    /// `Lanes::count_earlier`, for the commonest spaces.
    pub count: Option<fn(&Layout, Range<usize>) -> u64>,
    pub triangles: Option<TriangleCounter>,
    pub list_triangles: Option<TriangleLister>,
    is_plane: bool,
}

impl Sieve {
    pub const UNDECIDED: Self = Self {
        sort: |_, _| Sorted { links: Links { adjacent: 0, exact: 0 }, rim: u64::MAX },
        started_near: |_, _| None,
        count: None,
        triangles: None,
        list_triangles: None,
        is_plane: false,
    };

    pub fn choose(layout: &Layout) -> Self {
        fn any<const NORM: u8>(extent: Extent) -> Sieve {
            let sort = match extent {
                Extent::None => compiled::<Sort<NORM, ANY_DIM, false>>(),
                Extent::Slack => compiled::<Sort<NORM, ANY_DIM, true>>(),
                Extent::Box => compiled::<SortBoxes<NORM, ANY_DIM>>(),
            };
            Sieve { sort, ..Sieve::UNDECIDED }
        }
        fn common<const DIM: usize, const STRIDE: usize>() -> Sieve {
            Sieve {
                sort: compiled::<SortCommon<DIM, STRIDE>>(),
                started_near: compiled::<StartedNear<DIM, STRIDE>>(),
                count: Some(compiled::<Count<DIM, STRIDE>>()),
                triangles: Some(compiled::<CountTriangles<DIM, STRIDE>>()),
                list_triangles: (STRIDE == DIM).then(compiled::<ListTriangles<DIM>>),
                is_plane: STRIDE == 2,
            }
        }
        let space = &layout.adjacency.space;
        match (space.norm, space.dim, layout.extent) {
            (Norm::Squares, 2, Extent::None) => common::<2, 2>(),
            (Norm::Squares, 3, Extent::None) => common::<3, 3>(),
            (Norm::Squares, 2, Extent::Box) => common::<2, 6>(),
            (Norm::Squares, 3, Extent::Box) => common::<3, 9>(),
            (Norm::Squares, _, extent) => any::<SQUARES>(extent),
            (Norm::Sum, _, extent) => any::<SUM>(extent),
            (Norm::Max, _, extent) => any::<MAX>(extent),
            (Norm::Power(_), _, extent) => any::<BETWEEN>(extent),
        }
    }

    #[inline(always)]
    pub fn sort(&self, layout: &Layout, question: Question) -> Sorted {
        // In WebAssembly a call through a pointer costs as much as a short test.
        if cfg!(target_arch = "wasm32") && self.is_plane {
            return Sort::<SQUARES, 2, false>::run::<f32x8>(layout, question);
        }
        (self.sort)(layout, question)
    }

    /// The points that are near the probe and have started. Nothing if a point is on the rim, or if
    /// this space has no such loop.
    #[inline(always)]
    pub fn started_near(&self, layout: &Layout, question: Question, time: f32) -> Option<u64> {
        if cfg!(target_arch = "wasm32") && self.is_plane {
            return StartedNear::<2, 2>::run::<f32x8>(layout, (question, time));
        }
        (self.started_near)(layout, (question, time))
    }
}
