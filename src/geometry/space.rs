//! Stored coordinates, and the `f64` distance that every other test must agree with.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use crate::collections::lock;
use crate::model::{Distance, MAX_MAGNITUDE, Metric, Norm, Number, Point, Result, fail, memory};

pub struct Space {
    /// The number of stored coordinates of a point, which is 0 under a caller's distance.
    pub dim: usize,
    pub norm: Norm,
    pub coords: Vec<f64>,
    /// The row of each point.
    pub rows: Vec<u32>,
    custom: Option<Arc<Custom>>,
}

/// A caller's distance. Its failures are recorded here and raised by [`Space::checked`], which
/// keeps `Result` out of the inner loops.
struct Custom {
    distance: Arc<dyn Distance>,
    failures: AtomicUsize,
    last_failure: Mutex<String>,
}

impl Space {
    /// Keeps the given `rows` of some coordinates. The rows are in increasing order.
    pub fn new(given: &[f64], dim: usize, rows: Vec<u32>, metric: &Metric) -> Result<Self> {
        let stored_dim = metric.stored_dim(dim);
        let position = |row: u32, dim: usize| &given[row as usize * dim..][..dim];
        let mut coords = Vec::new();
        memory::reserve(&mut coords, rows.len() * stored_dim)?;
        if metric.is_angular() || stored_dim != dim {
            rows.iter().for_each(|&row| metric.store(position(row, dim), &mut coords));
        } else if rows.len() * dim == given.len() {
            coords.extend_from_slice(given);
        } else {
            with_dim(
                dim,
                #[inline(always)]
                |dim| rows.iter().for_each(|&row| coords.extend_from_slice(position(row, dim))),
            );
        }
        let custom = match metric {
            Metric::Custom(distance) => Some(Arc::new(Custom {
                distance: distance.clone(),
                failures: AtomicUsize::new(0),
                last_failure: Mutex::default(),
            })),
            _ => None,
        };
        Ok(Self { dim: stored_dim, norm: metric.norm(), coords, rows, custom })
    }

    /// Points whose coordinates are already in stored form, each its own row.
    pub fn stored(coords: Vec<f64>, dim: usize, norm: Norm) -> Result<Self> {
        let rows = memory::collect(0..(coords.len() / dim) as u32)?;
        Ok(Self { dim, norm, coords, rows, custom: None })
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn points(&self) -> impl Iterator<Item = Point> {
        (0..self.len() as u32).map(Point)
    }

    #[inline]
    pub fn position(&self, point: Point) -> &[f64] {
        &self.coords[point.index() * self.dim..][..self.dim]
    }

    #[inline]
    pub fn distance(&self, a: Point, b: Point) -> f64 {
        match &self.custom {
            None => self.norm.between(self.position(a), self.position(b)),
            Some(custom) => custom.between(self.rows[a.index()], self.rows[b.index()]),
        }
    }

    /// Runs `work`, and fails if a caller's distance failed meanwhile.
    pub fn checked<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        let Some(custom) = &self.custom else { return work() };
        let before = custom.failures.load(Ordering::SeqCst);
        let result = work();
        if custom.failures.load(Ordering::SeqCst) != before {
            let failure = lock(&custom.last_failure);
            fail!(BadDistance, "{failure}");
        }
        result
    }
}

impl Custom {
    #[inline(never)]
    fn between(&self, a: u32, b: u32) -> f64 {
        if a == b {
            return 0.0;
        }
        // One order for a pair, in case rounding makes the function slightly asymmetric.
        let (a, b) = (a.min(b), a.max(b));
        let problem = match self.distance.between(a as usize, b as usize) {
            Ok(distance) if (0.0..=MAX_MAGNITUDE).contains(&distance) => return distance,
            Ok(other) => format!("is {}; return a finite number from 0 up", Number(other)),
            Err(reason) => format!("failed: {reason}"),
        };
        *lock(&self.last_failure) = format!("the distance between rows {a} and {b} {problem}");
        self.failures.fetch_add(1, Ordering::SeqCst);
        MAX_MAGNITUDE
    }
}

impl Norm {
    #[inline]
    pub fn between(self, a: &[f64], b: &[f64]) -> f64 {
        if self == Self::Squares && a.len() >= 8 {
            let squares = long_squares(a, b);
            if SAFE_SQUARES.contains(&squares) {
                return squares.sqrt();
            }
        }
        self.length(a.iter().zip(b).map(|(a, b)| (a - b).abs()))
    }

    /// The length of a vector whose components are not negative.
    #[inline]
    pub fn length(self, parts: impl Iterator<Item = f64> + Clone) -> f64 {
        let largest =
            || parts.clone().fold(0.0, |most, part| if part > most { part } else { most });
        match self {
            Self::Sum => parts.fold(0.0, |sum, part| sum + part),
            Self::Max => largest(),
            Self::Squares => {
                let squares =
                    |scale: f64| parts.clone().fold(0.0, |sum, x| sum + (x * scale) * (x * scale));
                let plain = squares(1.0);
                if SAFE_SQUARES.contains(&plain) {
                    return plain.sqrt();
                }
                // A power of two moves the squares into range and leaves their digits alone.
                let scale = if plain < 1.0 { TWO_TO_600 } else { 1.0 / TWO_TO_600 };
                squares(scale).sqrt() / scale
            }
            Self::Power(p) => match largest() {
                0.0 => 0.0,
                most => most * libm::pow(parts.map(|x| libm::pow(x / most, p)).sum(), 1.0 / p),
            },
        }
    }
}

/// Sums of squares that neither overflowed nor lost digits to underflow.
const SAFE_SQUARES: std::ops::Range<f64> = 1e-280..1e280;
const TWO_TO_600: f64 = f64::from_bits((1023 + 600) << 52);

/// Eight running sums, which the compiler keeps in vector registers.
fn long_squares(a: &[f64], b: &[f64]) -> f64 {
    let (a, a_rest) = a.as_chunks::<8>();
    let (b, b_rest) = b.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        for lane in 0..8 {
            sums[lane] += (a[lane] - b[lane]) * (a[lane] - b[lane]);
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| (a - b) * (a - b));
    sums.into_iter().chain(rest).sum()
}

/// Calls `work` with `dim`, as a constant in the common cases, so that loops over axes unroll.
#[inline(always)]
pub fn with_dim<T>(dim: usize, work: impl FnOnce(usize) -> T) -> T {
    match dim {
        2 => work(2),
        3 => work(3),
        _ => work(dim),
    }
}
