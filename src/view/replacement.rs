//! A move that may change any result. All the new results are listed, and compared with the old.

use super::comparison::Side;
use super::ledger::{COPY_STEPS, Entered, HASH_STEPS, Ledger, steps};
use crate::engine::{Cursor, Depth, Walk};
use crate::model::pace::Pace;
use crate::model::{Batch, Delta, Result, check_limit};

/// Results listed at a time.
const CHUNK: usize = 4096;

/// Where the old results come from.
pub enum Earlier {
    Kept(Ledger),
    Listed(Side),
}

pub async fn replace(earlier: Earlier, new: Side, limit: usize, pace: Pace) -> Result<Entered> {
    let sides = if matches!(earlier, Earlier::Kept(_)) { 1.0 } else { 2.0 };
    // The new results come first, since they may be too many.
    let results = list(&new, limit, &|done| done / sides, &pace).await?;
    let ledger = match earlier {
        Earlier::Kept(ledger) => ledger,
        Earlier::Listed(old) => {
            Ledger::of(list(&old, usize::MAX, &|done| (1.0 + done) / sides, &pace).await?)
        }
    };
    let mut held = ledger.holdings(&pace).await?;
    let mut delta = Delta::new(new.scope.pattern().size());
    pace.runs(results.len(), steps(HASH_STEPS + COPY_STEPS, &results), |run| {
        for result in run.map(|at| results.meeting(at)) {
            if !held.difference.strike(&held.results, result) {
                delta.added.add(result)?;
            }
        }
        Ok(())
    })
    .await?;
    held.append_unstruck(&mut delta.removed, &pace).await?;
    Ok(Entered { delta, ledger: Ledger::of(results).if_small() })
}

async fn list(
    side: &Side,
    limit: usize,
    progress: &dyn Fn(f64) -> f64,
    pace: &Pace,
) -> Result<Batch> {
    let mut walk = Walk::all(&side.scope, side.floor);
    let mut cursor = Cursor::new(&*side.scope, Depth::exactly(side.floor));
    let mut results = Batch::new(side.scope.pattern().size());
    let mut spent = 0;
    while walk.select_more(&mut cursor)? {
        let until = results.len() + CHUNK;
        cursor.fill(&mut results, until)?;
        check_limit(results.len(), limit)?;
        let work = cursor.work() + COPY_STEPS * results.len() as u64;
        pace.set_progress(progress(walk.progress()));
        pace.spend(work - std::mem::replace(&mut spent, work)).await;
    }
    Ok(results)
}
