//! The totals of pairs, added up further by an attribute of their members.

use super::answer::Totals;
use super::ledger::{Key, Ledger};
use crate::dataset::Dataset;
use crate::model::entities::Numbered;
use crate::model::{Result, fail, memory, order};

/// The totals of pairs, added up by the two values of an attribute. They are in order of falling
/// total, then of members, then of period.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CategoryTotals {
    /// The attribute's values, in order of first appearance. One may be blank.
    pub categories: Vec<String>,
    /// Two places in `categories` for each total, the lesser first. They may be the same.
    pub members: Vec<u32>,
    /// When each total's period starts, if there are periods.
    pub period: Option<Vec<f64>>,
    /// How many totals of pairs went into each.
    pub pairs: Vec<u32>,
    /// The sum of their meetings.
    pub meetings: Vec<u32>,
    /// The sum of their totals.
    pub total: Vec<f64>,
}

#[derive(Clone, Copy, Default)]
struct Subtotal {
    period: f64,
    pairs: u32,
    meetings: u32,
    total: f64,
}

impl Totals {
    /// Adds up the totals of pairs by the two values of an attribute, within each period.
    /// `dataset` is that of the graph that gave them.
    ///
    /// ```
    /// # use perdure::*;
    /// let list = Contacts::new(["a", "a"], ["b", "c"], vec![0.0; 2], vec![3.0, 4.0])?;
    /// let dataset = Dataset::new(list).with_attribute("class_a", ["X", "X"])?;
    /// let dataset = dataset.with_attribute("class_b", ["Y", "Y"])?;
    /// let query = Query::for_contacts(0.0).pattern(Pattern::Edge);
    /// let totals = Graph::from_dataset(&dataset)?.totals(&query, &TotalsOptions::new())?;
    /// assert_eq!(totals.by(&dataset, "class")?.total, [7.0]);
    /// # Ok::<(), Error>(())
    /// ```
    pub fn by(&self, dataset: &Dataset, attribute: &str) -> Result<CategoryTotals> {
        self.check(dataset)?;
        if self.arity != 2 {
            fail!(BadArgument, "by needs the totals of pairs; use the pattern edge");
        }
        let values = Numbered::of(dataset.entity_attribute(attribute)?, [])?;
        let sums = self.add_up(&|member| values.sources[member as usize])?;
        let categories = memory::collect(values.ids.iter().map(String::from))?;
        Ok(CategoryTotals { categories, ..sums })
    }

    /// The totals of pairs, added up by a number for each member. The answer names no categories.
    pub(crate) fn add_up(&self, category_of: &dyn Fn(u32) -> u32) -> Result<CategoryTotals> {
        let mut ledger = Ledger::default();
        let mut sums = Vec::new();
        for row in self.iter() {
            let [a, b] = [category_of(row.members[0]), category_of(row.members[1])];
            let period = row.period.unwrap_or(0.0);
            let key = Key { members: &[a.min(b), a.max(b)], period: period.to_bits() as i64 };
            let number = match ledger.find(key) {
                Some(number) => number,
                None => {
                    memory::push(&mut sums, Subtotal { period, ..Subtotal::default() })?;
                    ledger.add(key)?
                }
            };
            let sum = &mut sums[number];
            sum.pairs += 1;
            sum.meetings = sum.meetings.saturating_add(row.meetings);
            sum.total += row.total;
        }
        let ranking = order::ranking(sums.len(), &|a, b| {
            (sums[b].total.total_cmp(&sums[a].total))
                .then_with(|| ledger.key(a).members.cmp(ledger.key(b).members))
                .then(sums[a].period.total_cmp(&sums[b].period))
        })?;
        let ranked = || ranking.iter().map(|&number| sums[number as usize]);
        let floats = |value: fn(Subtotal) -> f64| memory::collect(ranked().map(value));
        let counts = |value: fn(Subtotal) -> u32| memory::collect(ranked().map(value));
        let members = ranking.iter().flat_map(|&number| ledger.key(number as usize).members);
        Ok(CategoryTotals {
            categories: Vec::new(),
            members: memory::collect(members.copied())?,
            period: self.period.as_ref().map(|_| floats(|sum| sum.period)).transpose()?,
            pairs: counts(|sum| sum.pairs)?,
            meetings: counts(|sum| sum.meetings)?,
            total: floats(|sum| sum.total)?,
        })
    }
}
