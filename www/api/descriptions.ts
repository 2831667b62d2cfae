/** What happened in the meetings of a batch. */
import type { BatchArrays } from "./batch.ts";
import * as check from "./checks.ts";

/**
 * An entry for each meeting, over the part of its lifespan in which the members concerned are
 * present. Visits have only `place`, and tracks all but that: the other arrays are empty.
 */
export interface Descriptions {
  /** The least distance between any two members. NaN if no two are present at once. */
  readonly closest: Float64Array;
  /** A time at which that distance is reached. */
  readonly closestAt: Float64Array;
  /** Halfway between those two members then: `dim` numbers for each meeting. */
  readonly positions: Float64Array;
  /** The least distance that any member covered. */
  readonly travelled: Float64Array;
  /** The place at which the members spent most time together. Blank if no two were at one. */
  readonly place: string[];
}

/** What is needed of a batch. */
export type Meetings = Pick<BatchArrays, "arity" | "members" | "offsets" | "starts" | "ends">;

export type CheckedMeetings = Required<Omit<Meetings, "arity">>;

export function checkMeetings(batch: Meetings): CheckedMeetings {
  const given = check.asObject("the batch", batch, "one from list, top or a view");
  const members = Uint32Array.from(check.asList("members", given.members));
  const starts = check.asFloats("starts", given.starts);
  const ends = check.asFloats("ends", given.ends);
  const offsets = given.offsets
    ? Uint32Array.from(given.offsets)
    : new Uint32Array(starts.length + 1).map((_, at) => at * given.arity);
  const isWhole = offsets.length === starts.length + 1 && offsets.at(-1) === members.length;
  if (!isWhole || ends.length !== starts.length) {
    check.refuse("the batch", batch, "its arrays differ in length, so give one that a graph gave");
  }
  return { members, offsets, starts, ends };
}
