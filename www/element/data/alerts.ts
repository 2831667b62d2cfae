/** The stream from which a live feed's events come. For another query it is replayed, in silence. */
import { hasCode } from "../../api/error.ts";
import { checkFeed } from "../../api/feed-checks.ts";
import type { FeedEvents, FixRows, TrackFeedOptions } from "../../api/feed-types.ts";
import type { WorkerFeedStream } from "../../api/remote/feed.ts";
import type { Id, StreamEvent } from "../../api/types.ts";
import { createStream } from "../../api/worker.ts";

type Stream = WorkerFeedStream<FixRows>;

/** What a stream must be given to catch up. */
export interface Past {
  rows: FixRows;
  /** A result that starts before this may have started earlier still, among fixes that are gone. */
  doubtfulBefore: number;
}

const keyOf = (ids: readonly Id[]) => JSON.stringify(ids.map((id) => `${typeof id} ${id}`).sort());

/** Two sets of options ask the same if they have the same signature. */
export const signatureOf = (options: TrackFeedOptions): string =>
  JSON.stringify(checkFeed(options));

export class Alerts {
  clock = -Infinity;
  horizon = -Infinity;
  #stream: Stream | undefined;
  /** For each set of members, when its oldest ongoing result began, and when the stream thinks so. */
  #starts = new Map<string, { start: number; seen: number }>();
  #isFreed = false;

  get isOpen(): boolean {
    return this.#stream !== undefined;
  }

  /** If it fails, the stream that it had goes on. */
  async restart(options: TrackFeedOptions, past: Past | undefined): Promise<void> {
    const stream = await createStream(options);
    try {
      if (past) await this.#replay(stream, past.rows);
      if (this.clock > -Infinity) await stream.advance(this.clock);
      const before = this.#starts;
      const ongoing = await stream.ongoing();
      this.#starts = new Map();
      for (const { ids, start: seen } of ongoing.toReversed()) {
        const isCutShort = past && seen < past.doubtfulBefore;
        const known = isCutShort ? before.get(keyOf(ids))?.start : undefined;
        this.#starts.set(keyOf(ids), { seen, start: Math.min(seen, known ?? seen) });
      }
    } catch (error) {
      void stream.free();
      throw error;
    }
    void this.#stream?.free();
    this.#stream = stream;
    if (this.#isFreed) this.free();
  }

  /** The rows were all taken once, so a jump between them is one that the host had allowed. */
  async #replay(stream: Stream, rows: FixRows): Promise<void> {
    for (;;) {
      const { skipped } = await stream.push(rows);
      const ahead = skipped.filter(({ reason }) => reason === "too_far_ahead");
      if (ahead.length === 0) return;
      await stream.advance(
        ahead.reduce((least, { row }) => Math.min(least, rows.times[row]), Infinity),
      );
    }
  }

  /** Makes a call on the stream. One that has failed for good is dropped, to be replayed. */
  async send(call: (stream: Stream) => Promise<FeedEvents>): Promise<FeedEvents> {
    const stream = this.#stream as Stream;
    const events = await call(stream).catch((error) => {
      if (hasCode(error, "worker_failed", "out_of_memory", "limit")) {
        void stream.free();
        this.#stream = undefined;
      }
      throw error;
    });
    this.clock = stream.clock;
    this.horizon = stream.horizon;
    const ended = events.ended.map((event) => this.#dated(event));
    const over = new Set(events.ended.map(({ ids, start }) => `${start} ${keyOf(ids)}`));
    for (const { ids, start } of events.ended) {
      if (this.#starts.get(keyOf(ids))?.seen === start) this.#starts.delete(keyOf(ids));
    }
    for (const { ids, start } of events.matured) {
      const key = keyOf(ids);
      if (!over.has(`${start} ${key}`) && !this.#starts.has(key))
        this.#starts.set(key, { start, seen: start });
    }
    return { ...events, ended };
  }

  async ongoing(): Promise<StreamEvent[]> {
    return ((await this.#stream?.ongoing()) ?? []).map((event) => this.#dated(event));
  }

  /** With the start that the host was told, if a replay has lost that. */
  #dated(event: StreamEvent): StreamEvent {
    const known = this.#starts.get(keyOf(event.ids));
    return known?.seen === event.start ? { ...event, start: known.start } : event;
  }

  /** When the ongoing result of some members began. */
  startOf(ids: readonly Id[]): number | undefined {
    return this.#starts.get(keyOf(ids))?.start;
  }

  free(): void {
    this.#isFreed = true;
    void this.#stream?.free();
    this.#stream = undefined;
  }
}
