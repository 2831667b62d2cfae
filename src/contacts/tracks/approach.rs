//! When two things in straight and steady motion are within a radius of each other.

/// Bounds on distances are widened by this share, which is more than arcs are solved to.
pub const MARGIN: f64 = 1e-5;

pub type Vector<const DIM: usize> = [f64; DIM];

#[inline(always)]
pub fn minus<const DIM: usize>(a: Vector<DIM>, b: Vector<DIM>) -> Vector<DIM> {
    std::array::from_fn(|axis| a[axis] - b[axis])
}

#[inline(always)]
pub fn dot<const DIM: usize>(a: Vector<DIM>, b: Vector<DIM>) -> f64 {
    (1..DIM).fold(a[0] * b[0], |sum, axis| sum + a[axis] * b[axis])
}

#[inline(always)]
pub fn square<const DIM: usize>(a: Vector<DIM>) -> f64 {
    dot(a, a)
}

/// `from` plus this share of `step`.
#[inline(always)]
pub fn along<const DIM: usize>(from: Vector<DIM>, step: Vector<DIM>, share: f64) -> Vector<DIM> {
    std::array::from_fn(|axis| from[axis] + share * step[axis])
}

/// A radius between stored coordinates, and how finely contacts at it are found.
#[derive(Clone, Copy)]
pub struct StoredRadius {
    /// Contacts begin and end at this distance.
    pub plain: f64,
    /// The radius with its tolerance, which decides what is near. A distance that differs from the
    /// radius by less than the tolerance is the radius.
    pub wide: f64,
    /// On Earth, an arc is as good as straight if the square of its chord is at most this.
    pub flat: f64,
    /// Times that are solved for are rounded to a multiple of one over this.
    pub ticks: f64,
}

impl StoredRadius {
    #[inline(always)]
    pub fn holds(&self, square: f64) -> bool {
        square <= self.wide * self.wide
    }

    /// Rounds a time to a tick. Two ways of solving for one time round differently, and would then
    /// tell apart lifespans that are equal.
    fn on_a_tick(&self, time: f64) -> f64 {
        const WHOLE: f64 = (1_u64 << 52) as f64;
        let ticks = time * self.ticks;
        if ticks.abs() < WHOLE { ticks.round_ties_even() / self.ticks } else { time }
    }

    /// How far the square of a near distance is short of that of the radius.
    fn room(&self, square: f64) -> f64 {
        let narrow = 2.0 * self.plain - self.wide;
        if square >= narrow * narrow { 0.0 } else { self.plain * self.plain - square }
    }
}

/// The point of a straight line that is nearest to the origin.
pub struct Approach {
    /// How far the point is from one end of a stretch of the line towards the other, as a share.
    pub share: f64,
    /// The squares of the point's distance from the origin, and of the stretch's length.
    pub square: f64,
    pub length_square: f64,
}

impl Approach {
    #[inline(always)]
    pub fn of<const DIM: usize>(from: Vector<DIM>, to: Vector<DIM>) -> Self {
        let step = minus(to, from);
        let length_square = square(step);
        let share = if length_square > 0.0 { -dot(from, step) / length_square } else { 0.0 };
        Self { share, square: square(along(from, step, share)), length_square }
    }
}

/// The square of the least distance from the origin to a stretch of a line.
#[inline(always)]
pub fn least_square<const DIM: usize>(from: Vector<DIM>, to: Vector<DIM>) -> f64 {
    let step = minus(to, from);
    let toward = -dot(from, step);
    if toward <= 0.0 {
        return square(from);
    }
    let length_square = square(step);
    if toward >= length_square {
        square(to)
    } else {
        square(along(from, step, toward / length_square))
    }
}

/// Where one thing is from another, at a time.
#[derive(Clone, Copy)]
pub struct Offset<const DIM: usize> {
    pub time: f64,
    pub vector: Vector<DIM>,
}

/// The span between two times in which two things are near. It includes either time only if they
/// are near then, so that the contacts of successive stretches touch only where they should.
#[inline(always)]
pub fn near_span<const DIM: usize>(
    a: Offset<DIM>,
    b: Offset<DIM>,
    radius: &StoredRadius,
) -> Option<[f64; 2]> {
    match [radius.holds(square(a.vector)), radius.holds(square(b.vector))] {
        [true, true] => Some([a.time, b.time]),
        [false, false] if !radius.holds(least_square(a.vector, b.vector)) => None,
        [false, false] => passing(a, b, radius),
        [true, false] => Some([a.time, crossing(a, b, radius).min(b.time.next_down()).max(a.time)]),
        [false, true] => Some([crossing(b, a, radius).max(a.time.next_up()).min(b.time), b.time]),
    }
}

#[inline(never)]
fn passing<const DIM: usize>(
    a: Offset<DIM>,
    b: Offset<DIM>,
    radius: &StoredRadius,
) -> Option<[f64; 2]> {
    let Approach { share, square, length_square } = Approach::of(a.vector, b.vector);
    let half = (radius.room(square) / length_square).sqrt();
    let time = |share: f64| radius.on_a_tick(a.time + share * (b.time - a.time));
    let start = time(share - half).max(a.time.next_up());
    let end = time(share + half).min(b.time.next_down());
    (start <= end).then_some([start, end])
}

/// When the distance is the radius, on the way from a near offset to a far one.
#[inline(never)]
fn crossing<const DIM: usize>(near: Offset<DIM>, far: Offset<DIM>, radius: &StoredRadius) -> f64 {
    let Approach { share: middle, length_square, .. } = Approach::of(near.vector, far.vector);
    let room = radius.room(square(near.vector)) / length_square;
    let half = (middle * middle + room).sqrt();
    // These are the same root. Each form is used where it subtracts nothing.
    let share = if middle >= 0.0 { middle + half } else { room / (half - middle) };
    if share == 0.0 {
        return near.time;
    }
    radius.on_a_tick(near.time + share.min(1.0) * (far.time - near.time))
}
