//! Turns each anchor's ball into results.

use crate::engine::Finder;
use crate::model::Pattern;
use crate::patterns::{Clique, Grown, Path, Rule, Shape, Star};
use crate::points::index::Scope;
use sets::SetFinder;

mod pairs;
mod sets;

pub use pairs::PairFinder;

fn rule(pattern: Pattern) -> Option<Box<dyn Rule>> {
    match pattern {
        Pattern::Path(_) => Some(Box::<Path>::default()),
        Pattern::Star(_) => Some(Box::new(Star)),
        _ => None,
    }
}

pub fn finder(scope: &Scope) -> Box<dyn Finder> {
    let (pattern, scope) = (scope.pattern, scope.clone());
    match rule(pattern) {
        Some(rule) => Box::new(SetFinder::new(scope, Grown::new(rule, pattern.arity()))),
        None if pattern.is_scored() => Box::new(PairFinder::new(scope)),
        None => Box::new(SetFinder::new(scope, Clique::new(pattern.arity()))),
    }
}

/// The shape of a pattern that is a set of points, for use on a ball of one's own.
pub fn shape(pattern: Pattern) -> Option<Box<dyn Shape>> {
    match rule(pattern) {
        Some(rule) => Some(Box::new(Grown::new(rule, pattern.arity()))),
        None if pattern.is_scored() => None,
        None => Some(Box::new(Clique::new(pattern.arity()))),
    }
}
