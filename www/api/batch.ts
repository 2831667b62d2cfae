/** One result, as a plain object. */
export interface Group {
  /** Row numbers of points, or places in `entities`, in the order that the pattern gives. */
  members: number[];
  start: number;
  end: number;
  /** How long it lasted; for an aggregate pair, its score. */
  durability: number;
  /** Whether it is also a result at `eps` 0. */
  exact: boolean;
}

/** The arrays of a batch, as they cross from WebAssembly or from a worker. */
export interface BatchArrays {
  /** 0 for groups, which are of any size. */
  readonly arity: number;
  /** Row numbers of points, or places in `entities`: `arity` for each result. */
  readonly members: Uint32Array;
  /** For groups alone: where each begins in `members`, and then where the last ends. */
  readonly offsets?: Uint32Array;
  readonly starts: Float64Array;
  readonly ends: Float64Array;
  /** For aggregate pairs, the scores. */
  readonly durabilities: Float64Array;
  /** 1 where the result is also one at `eps` 0. */
  readonly exact: Uint8Array;
}

/** Some results. It owns its arrays, which outlive the graph. */
export interface Batch extends BatchArrays, Iterable<Group> {
  readonly length: number;
}

/** Taking `removed` from the previous result and then adding `added` gives the fresh one. */
export interface Delta {
  added: Batch;
  removed: Batch;
}

export interface DeltaArrays {
  added: BatchArrays;
  removed: BatchArrays;
}

export function membersAt(
  { arity, members, offsets }: Pick<BatchArrays, "arity" | "members" | "offsets">,
  index: number,
): Uint32Array {
  if (offsets) return members.subarray(offsets[index], offsets[index + 1]);
  return members.subarray(index * arity, (index + 1) * arity);
}

export function groupAt(batch: BatchArrays, index: number): Group {
  const { starts, ends, durabilities, exact } = batch;
  return {
    members: Array.from(membersAt(batch, index)),
    start: starts[index],
    end: ends[index],
    durability: durabilities[index],
    exact: exact[index] === 1,
  };
}

const iterable = {
  *[Symbol.iterator](this: Batch): Iterator<Group> {
    for (let index = 0; index < this.length; index++) yield groupAt(this, index);
  },
};

export function toBatch(arrays: BatchArrays): Batch {
  return Object.assign(Object.create(iterable), { length: arrays.exact.length }, arrays);
}

export function toDelta({ added, removed }: DeltaArrays): Delta {
  return { added: toBatch(added), removed: toBatch(removed) };
}
