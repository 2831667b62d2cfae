/** Making batches out of others. */
import type { BatchArrays, Group } from "../../api/batch.ts";
import { groupAt } from "../../api/batch.ts";

export function batchOf(arity: number, groups: Group[]): BatchArrays {
  const offsets = new Uint32Array(arity === 0 ? groups.length + 1 : 0);
  for (let at = 1; at < offsets.length; at++)
    offsets[at] = offsets[at - 1] + groups[at - 1].members.length;
  return {
    arity,
    ...(arity === 0 && { offsets }),
    members: Uint32Array.from(groups.flatMap(({ members }) => members)),
    starts: Float64Array.from(groups, ({ start }) => start),
    ends: Float64Array.from(groups, ({ end }) => end),
    durabilities: Float64Array.from(groups, ({ durability }) => durability),
    exact: Uint8Array.from(groups, ({ exact }) => Number(exact)),
  };
}

function groupsOf(batch: BatchArrays, keep: (index: number) => boolean = () => true): Group[] {
  return [...batch.exact.keys()].filter(keep).map((index) => groupAt(batch, index));
}

export function subset(batch: BatchArrays, keep: (index: number) => boolean): BatchArrays {
  return batchOf(batch.arity, groupsOf(batch, keep));
}

export function joined(first: BatchArrays, second: BatchArrays): BatchArrays {
  if (second.exact.length === 0) return first;
  return batchOf(first.arity, groupsOf(first).concat(groupsOf(second)));
}
