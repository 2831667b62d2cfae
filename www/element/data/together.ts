/** Which of the drawn results a live picture shows. */
import type { DrawnResults } from "../../render/state/drawn.ts";

/**
 * The slots that hold a time, and are yet left out: the results that have not lasted tau by then, and
 * the groups whose members all lie within a larger one that is shown.
 */
export function leftOutAt(
  { slots, figure }: DrawnResults,
  time: number,
  hasMatured: (slot: number) => boolean,
): { leftOut: Set<number>; shown: number[] } {
  const leftOut = new Set<number>();
  const mature: number[] = [];
  for (let slot = 0; slot < slots.length; slot++) {
    if (slots.start(slot) > time || slots.end(slot) < time) continue;
    if (hasMatured(slot)) mature.push(slot);
    else leftOut.add(slot);
  }
  if (figure.arity > 0) return { leftOut, shown: mature };

  const shown: number[] = [];
  /** For each entity, the groups that are shown with it. */
  const groupsOf = new Map<number, Set<number>[]>();
  const groups = mature.map((slot) => ({ slot, members: Array.from(slots.members(slot)) }));
  for (const { slot, members } of groups.sort((a, b) => b.members.length - a.members.length)) {
    const holdsAll = (group: Set<number>) => members.every((member) => group.has(member));
    if (groupsOf.get(members[0])?.some(holdsAll)) {
      leftOut.add(slot);
      continue;
    }
    shown.push(slot);
    const group = new Set(members);
    for (const member of members) groupsOf.set(member, [...(groupsOf.get(member) ?? []), group]);
  }
  return { leftOut, shown };
}
