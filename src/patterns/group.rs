//! Maximal groups, by Bron and Kerbosch's search with a pivot, over links that last unequally long.
//!
//! A set lasts until its first link ends. It is maximal if no other member's links to it all last
//! as long. So a set may be maximal and still grow into shorter-lived ones, and a pivot stands in
//! for a candidate only if its own links last at least as long as the candidate's.

use crate::model::{Result, memory};

/// How long some links all hold: one link, or all the links within a set.
#[derive(Clone, Copy)]
pub struct Bond {
    pub until: f64,
    /// Until when the links all hold at eps 0 too.
    pub exact_until: f64,
    /// Whether a set with these links belongs to another anchor. A junior bond still keeps a set
    /// from being maximal.
    pub is_junior: bool,
}

impl Bond {
    #[inline]
    pub fn and(self, other: Self) -> Self {
        let earlier = |a: f64, b: f64| if a < b { a } else { b };
        Self {
            until: earlier(self.until, other.until),
            exact_until: earlier(self.exact_until, other.exact_until),
            is_junior: self.is_junior | other.is_junior,
        }
    }
}

/// The members around some *roots*, which every set holds.
pub trait Bonds {
    fn len(&self) -> usize;

    /// The number by which results name a member.
    fn row(&self, member: usize) -> u32;

    /// The bond of a member's links to the roots. A member that is a root has none.
    fn with_roots(&self, member: usize) -> Option<Bond>;

    /// The bond of the link between two members. It is quickest for one `member` and ascending
    /// `other`s.
    fn between(&self, member: usize, other: usize) -> Option<Bond>;
}

/// A member that is linked to all of a set.
#[derive(Clone, Copy)]
struct Candidate {
    member: u32,
    /// The bond of the set once this member is added. A member with a junior bond is never added.
    bond: Bond,
    /// Whether the sets with this member are still to be searched from this level.
    is_due: bool,
}

/// One set, and what could be added to it.
#[derive(Default)]
struct Level {
    size: usize,
    candidates: Vec<Candidate>,
    /// No candidate before this one is due.
    next: usize,
    due: usize,
}

pub enum Found {
    /// The search went a step further.
    Nothing,
    /// [`GroupSearch::rows`] are a maximal group, with this bond.
    Group(Bond),
    End,
}

pub struct GroupSearch {
    least: usize,
    /// The set in hand.
    pub rows: Vec<u32>,
    /// The levels from `depth` on are kept for their memory.
    levels: Vec<Level>,
    depth: usize,
    /// The bond of the roots, until the search has begun.
    roots: Option<Bond>,
    pub work: u64,
}

impl GroupSearch {
    pub fn new(least: usize) -> Self {
        Self { least, rows: Vec::new(), levels: Vec::new(), depth: 0, roots: None, work: 0 }
    }

    /// Starts on the groups that hold these rows. Without a bond, there are none.
    pub fn begin(&mut self, roots: &[u32], bond: Option<Bond>) {
        self.rows.clear();
        self.rows.extend_from_slice(roots);
        self.depth = 0;
        self.roots = bond;
    }

    /// Looks at one more set.
    pub fn advance(&mut self, bonds: &dyn Bonds) -> Result<Found> {
        if self.levels.len() == self.depth {
            memory::push(&mut self.levels, Level::default())?;
        }
        let mut candidates = std::mem::take(&mut self.levels[self.depth].candidates);
        candidates.clear();
        let bond = if let Some(roots) = self.roots.take() {
            memory::reserve(&mut candidates, bonds.len())?;
            candidates.extend((0..bonds.len()).filter_map(|member| {
                let bond = roots.and(bonds.with_roots(member)?);
                Some(Candidate { member: member as u32, bond, is_due: false })
            }));
            roots
        } else if self.depth > 0 {
            self.add_next(bonds, &mut candidates)?
        } else {
            self.levels[0].candidates = candidates;
            return Ok(Found::End);
        };
        self.work += 1 + candidates.len() as u64;

        let size = self.rows.len();
        let is_maximal = candidates.iter().all(|candidate| candidate.bond.until < bond.until);
        let addable = candidates.iter().filter(|candidate| !candidate.bond.is_junior).count();
        let can_grow = addable > 0 && size + addable >= self.least;
        let due = if can_grow { self.choose_branches(bonds, &mut candidates) } else { 0 };
        self.levels[self.depth] = Level { size, candidates, next: 0, due };
        self.depth += usize::from(due > 0);
        Ok(if is_maximal && size >= self.least { Found::Group(bond) } else { Found::Nothing })
    }

    /// Adds the next member that is due, and gives the bond of the enlarged set.
    fn add_next(&mut self, bonds: &dyn Bonds, narrowed: &mut Vec<Candidate>) -> Result<Bond> {
        let level = &mut self.levels[self.depth - 1];
        while !level.candidates[level.next].is_due {
            level.next += 1;
        }
        let added = level.candidates[level.next];
        memory::reserve(narrowed, level.candidates.len())?;
        for &Candidate { member, bond, .. } in &level.candidates {
            if member != added.member
                && let Some(link) = bonds.between(added.member as usize, member as usize)
            {
                narrowed.push(Candidate {
                    member,
                    bond: bond.and(link).and(added.bond),
                    is_due: false,
                });
            }
        }
        self.work += level.candidates.len() as u64;
        // The sets with the added member are now accounted for, so later branches must do without
        // it.
        level.candidates[level.next].bond.is_junior = true;
        level.next += 1;
        level.due -= 1;
        self.rows.truncate(level.size);
        memory::push(&mut self.rows, bonds.row(added.member as usize))?;
        // A level with nothing more to try gives way, so that one large group needs only one.
        if level.due == 0 {
            self.depth -= 1;
            let spare = std::mem::take(&mut level.candidates);
            self.levels[self.depth + 1].candidates = spare;
        }
        Ok(added.bond)
    }

    /// Marks the candidates that the best pivot does not stand in for, and gives their number.
    fn choose_branches(&mut self, bonds: &dyn Bonds, candidates: &mut [Candidate]) -> usize {
        let needs_branch = |pivot: &Candidate, other: &Candidate| {
            let until = other.bond.until;
            let is_covered = || {
                let link = bonds.between(pivot.member as usize, other.member as usize);
                link.is_some_and(|link| link.until >= until)
            };
            !other.bond.is_junior
                && (pivot.member == other.member || pivot.bond.until < until || !is_covered())
        };
        let strongest = candidates.iter().reduce(|best, other| {
            let key = |candidate: &Candidate| (candidate.bond.until, candidate.bond.is_junior);
            if key(other) > key(best) { other } else { best }
        });
        let mut best = candidates[0];
        let mut fewest = usize::MAX;
        for pivot in strongest.into_iter().chain(&*candidates) {
            // A pivot that can be added needs a branch of its own.
            if fewest <= usize::from(!pivot.bond.is_junior) {
                continue;
            }
            let tried = candidates.iter().inspect(|_| self.work += 1);
            let branches = tried.filter(|other| needs_branch(pivot, other)).take(fewest).count();
            if branches < fewest {
                best = *pivot;
                fewest = branches;
            }
        }
        if fewest > 0 {
            candidates.iter_mut().for_each(|other| other.is_due = needs_branch(&best, other));
        }
        fewest
    }
}
