/** One stream, and the layer of the picture that holds its mature results. */
import type { DeltaArrays, Group } from "../../api/batch.ts";
import { patternInfo } from "../../api/patterns.ts";
import type { Stream } from "../../api/stream.ts";
import type { Id, StreamEvents, StreamOptions } from "../../api/types.ts";
import { DrawnResults } from "../../render/state/drawn.ts";
import { batchOf } from "../data/batches.ts";
import type { LivePoints } from "../data/live-points.ts";
import type { FullQuery } from "../data/queries.ts";
import { budgetFor } from "./frame-budget.ts";

/** Only streams run the engine outside the worker, so its JavaScript loads on demand. */
export const openStream = async (options: StreamOptions): Promise<Stream> =>
  (await import("../../api/stream.ts")).createStream(options);

/** Results that were passed over are looked for once the layer is less full than this. */
const REFILL_BELOW = 0.75;

export class StreamLayer {
  readonly stream: Stream;
  readonly drawn: DrawnResults;
  total = 0;
  /** The most results to draw. */
  readonly #limit: number;
  /** The results that are drawn or about to be, by their sorted rows. */
  readonly #shown = new Map<string, Group>();
  /** The changes that have not been drawn yet. */
  readonly #added = new Set<Group>();
  #removed: Group[] = [];

  static async open(points: LivePoints, query: FullQuery, budget: number): Promise<StreamLayer> {
    const { data, metric, pointData } = points;
    const stream = await openStream({ ...query, dim: data.dim, metric });
    const limit = budgetFor(query.pattern, budget);
    const { figure } = patternInfo(query.pattern);
    return new StreamLayer(stream, new DrawnResults(pointData, figure, limit), limit);
  }

  private constructor(stream: Stream, drawn: DrawnResults, limit: number) {
    this.stream = stream;
    this.drawn = drawn;
    this.#limit = limit;
  }

  /** Results that matured past the limit were not kept. Once there is room, a replay finds them. */
  get needsReplay(): boolean {
    return this.#shown.size < Math.min(this.total, REFILL_BELOW * this.#limit);
  }

  /** A result's durability is stored as its age at `firstTime`, so that it need never change. */
  note(events: StreamEvents, rows: Map<Id, number>, firstTime: number): void {
    const rowsOf = (ids: Id[]) => ids.map((id) => rows.get(id) as number);
    const keyOf = (ids: Id[]) => rowsOf(ids).sort().join();
    for (const { ids, start } of events.matured) {
      if (this.#shown.size >= this.#limit) break;
      const durability = firstTime - start;
      const group = { members: rowsOf(ids), start, end: Infinity, durability, exact: true };
      this.#shown.set(keyOf(ids), group);
      this.#added.add(group);
    }
    for (const { ids } of events.ended) {
      const key = keyOf(ids);
      const group = this.#shown.get(key);
      if (group && !this.#added.delete(group)) this.#removed.push(group);
      this.#shown.delete(key);
    }
    this.total += events.matured.length - events.ended.length;
  }

  /** What has changed since the last call. */
  takeDelta(): DeltaArrays {
    const { arity } = this.drawn.figure;
    const delta = {
      added: batchOf(arity, [...this.#added]),
      removed: batchOf(arity, this.#removed),
    };
    this.#added.clear();
    this.#removed = [];
    return delta;
  }
}
