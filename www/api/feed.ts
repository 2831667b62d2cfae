/** Patterns among fixes, contacts or visits that keep coming. It is loaded on demand. */
/// <reference lib="esnext.disposable" preserve="true" />
import * as wasm from "#wasm/whole.js";
import { testedNames } from "./conditions.ts";
import { disposable } from "./disposable.ts";
import { call, Handle } from "./engine.ts";
import {
  type CheckedRows,
  checkFeed,
  checkRows,
  checkTime,
  type FeedSetup,
} from "./feed-checks.ts";
import { FeedIds, NO_ID } from "./feed-ids.ts";
import type { FeedEvents, FeedOptions, FeedStream, RefusedRow } from "./feed-types.ts";
import { joinTexts } from "./formats/texts.ts";
import { loadWhole } from "./modules.ts";
import type { Id, StreamEvent } from "./types.ts";

/** For each event, its size and its members; and its start and any end. */
type Flat = { numbers: Uint32Array; times: Float64Array } | undefined;
type Report = { matured: Flat; ended: Flat; skipped: RefusedRow[] };

/** The engine's feed, which takes rows that have been checked. */
export class EngineFeed extends Handle<wasm.Feed> {
  readonly #ids = new FeedIds();
  readonly #setup: FeedSetup;
  readonly #testsIds: boolean;

  private constructor(setup: FeedSetup) {
    super(
      "stream",
      call(() => new wasm.Feed(setup)),
    );
    this.#setup = setup;
    this.#testsIds = testedNames(setup.conditions).some((name) => name.toLowerCase() === "id");
  }

  static async of(setup: FeedSetup): Promise<EngineFeed> {
    await loadWhole();
    return new EngineFeed(setup);
  }

  get times(): { clock: number; horizon: number } {
    return this.use((feed) => ({ clock: feed.clock(), horizon: feed.horizon() }));
  }

  push(rows: CheckedRows): FeedEvents {
    if (this.#ids.isCrowded) this.#ids.keep(this.use((feed) => feed.known()));
    const [ids, others] = [rows.ids, rows.others].map((own) => this.#ids.numbersOf(own));
    const textsOf = (own: ArrayLike<Id>) => joinTexts(Array.from(own, (id) => String(id)));
    const idTexts = this.#testsIds ? [rows.ids, rows.others].map(textsOf) : [];
    // The engine passes over a row that has no time, and so one that lacks an id is given none.
    const lacksId = (row: number) => ids[row] === NO_ID || others[row] === NO_ID;
    const starts =
      ids.includes(NO_ID) || others.includes(NO_ID)
        ? rows.starts.map((start, row) => (lacksId(row) ? Number.NaN : start))
        : rows.starts;
    const events = this.#unpack(
      this.use((feed) => feed.push(ids, others, starts, rows.values, rows.columns, idTexts)),
    );
    for (const skipped of events.skipped.filter(({ row }) => lacksId(row))) {
      const lacksPlace = this.#setup.kind === "visits" && ids[skipped.row] !== NO_ID;
      skipped.reason = lacksPlace ? "no_place" : "no_id";
      skipped.detail = `it has no ${lacksPlace ? "place" : "id"}; give a string or a number`;
    }
    return events;
  }

  advance(time: number): FeedEvents {
    return this.#unpack(this.use((feed) => feed.advance(time)));
  }

  finish(): FeedEvents {
    return this.#unpack(this.use((feed) => feed.finish()));
  }

  ongoing(): StreamEvent[] {
    return this.#events(
      this.use((feed) => feed.ongoing()),
      false,
    );
  }

  #unpack({ matured, ended, skipped }: Report): FeedEvents {
    return { matured: this.#events(matured, false), ended: this.#events(ended, true), skipped };
  }

  #events(flat: Flat, haveEnded: boolean): StreamEvent[] {
    if (!flat) return [];
    const { numbers, times } = flat;
    const known = this.#ids.ids;
    const events: StreamEvent[] = [];
    for (let at = 0, timeAt = 0; at < numbers.length; ) {
      const ids = new Array<Id>(numbers[at++]);
      for (let member = 0; member < ids.length; member++) ids[member] = known[numbers[at++]];
      const start = times[timeAt++];
      events.push(haveEnded ? { ids, start, end: times[timeAt++] } : { ids, start });
    }
    return events;
  }
}

export async function createFeed(options: FeedOptions): Promise<FeedStream> {
  const setup = checkFeed(options);
  const feed = await EngineFeed.of(setup);
  return {
    get clock() {
      return feed.times.clock;
    },
    get horizon() {
      return feed.times.horizon;
    },
    push: (rows) => feed.push(checkRows(rows, setup)),
    advance: (time) => feed.advance(checkTime(time, setup)),
    ongoing: () => feed.ongoing(),
    finish: () => feed.finish(),
    ...disposable(() => feed.free()),
  };
}
