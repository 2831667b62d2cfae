/** From whatever a host pushes to a live feed to fixes. */
import { asList } from "../../api/checks.ts";
import { freed, hasCode, messageOf, PerdureError } from "../../api/error.ts";
import { numbersOf } from "../../api/feed-checks.ts";
import type { FixRows, RefusedRow } from "../../api/feed-types.ts";
import { Connection } from "../../api/remote/connection.ts";
import * as table from "../../api/table.ts";
import type { Labels, Tracks } from "../../api/types.ts";
import { textsOf } from "./attributes.ts";
import type { Fixes } from "./fix-history.ts";
import { download, type TrackData, type ViewSource } from "./source.ts";

/** What the numbers of fixes stand for. */
export type FixForm = Pick<Tracks, "dim" | "metric"> &
  Pick<Labels, "timeUnit" | "lengthUnit" | "hasDates">;

export interface SkippedFix extends Omit<RefusedRow, "reason"> {
  reason: RefusedRow["reason"] | table.SkippedRow["reason"] | "unreadable_row";
}

export interface ReadFixes {
  fixes: Fixes;
  skipped: SkippedFix[];
  /** Where a fix stood among the rows that were pushed. For a file, among its usable rows. */
  placeOf(fix: number): number;
}

const USUAL_DIM = 2;

const NO_FIXES: Fixes = {
  ids: [],
  names: [],
  times: new Float64Array(),
  coords: new Float64Array(),
  attributes: {},
};

/** Those of a table or of `createGraph` count too. */
const isArrays = (rows: unknown): rows is FixRows & Partial<TrackData> =>
  ["ids", "times", "coords"].every((name) => name in Object(rows));

export class FixReader {
  /** That of the first rows that were taken, which all others must share. */
  form: FixForm | undefined;
  /** The columns that the latest table was read from. */
  columns: table.Columns | undefined;
  readonly #given: Partial<FixForm>;
  #choices: table.TableOptions;
  /** One worker reads all the pushes. */
  #worker: Connection | undefined;

  constructor(given: Partial<FixForm>, choices: table.TableOptions | undefined) {
    this.#given = given;
    this.#choices = { metric: given.metric, ...choices, kind: "tracks" };
  }

  /** Gives no form if there are no fixes. */
  async read(rows: ViewSource | FixRows): Promise<ReadFixes & { form?: FixForm }> {
    const nothing = { fixes: NO_FIXES, skipped: [], placeOf: (fix: number) => fix };
    if (isArrays(rows)) return { ...nothing, ...this.#fixesOf(rows) };
    if (Array.isArray(rows) && rows.length === 0) return nothing;
    const isUrl = typeof rows === "string" || rows instanceof URL;
    let read: table.TrackTable;
    try {
      read = await this.#table(isUrl ? await download(String(rows)) : (rows as table.TableSource));
    } catch (error) {
      // Until some rows have been read, it is more likely that a column needs naming.
      if (!this.form || !Array.isArray(rows) || !hasCode(error, "bad_file", "bad_columns"))
        throw error;
      const detail = messageOf(error);
      return {
        ...nothing,
        skipped: rows.map((_, row) => ({ row, reason: "unreadable_row", detail })),
      };
    }
    const skipped = read.skipped.map(({ line, reason, detail }) => ({
      row: line - 1,
      reason,
      detail,
    }));
    const lost = new Set(skipped.map(({ row }) => row));
    const places = Array.isArray(rows) ? [...rows.keys()].filter((row) => !lost.has(row)) : [];
    return { ...this.#fixesOf(read), skipped, placeOf: (fix) => places[fix] ?? fix };
  }

  async #table(source: table.TableSource): Promise<table.TrackTable> {
    const choices = table.checkTableOptions(this.#choices);
    const content = table.checkSource(source);
    this.#worker ??= new Connection();
    const raw = await this.#worker.call("readTable", [content, choices]).catch((error) => {
      if (hasCode(error, "worker_failed")) this.#worker = undefined;
      throw error;
    });
    const read = table.toTable(raw, choices) as table.TrackTable;
    const { idParts, startParts, name } = read.columns;
    if (idParts.length === 0) {
      const message = 'no column was recognised as the ids; name it, as in columns: { id: "van" }';
      throw new PerdureError("bad_columns", message);
    }
    // A few rows could be read otherwise than many, so the first choices stand.
    const found = { id: idParts.join(), time: startParts.join(), name: name ?? undefined };
    this.#choices = { ...found, ...this.#choices, metric: read.metric };
    this.columns = read.columns;
    return read;
  }

  #fixesOf(rows: FixRows & Partial<TrackData>): { fixes: Fixes; form: FixForm } {
    const known = this.form ?? this.#given;
    const timeUnit = rows.timeUnit ?? known.timeUnit ?? null;
    const hasDates = rows.timeUnit ? rows.hasDates : known.hasDates;
    const form: FixForm = {
      dim: rows.dim ?? known.dim ?? USUAL_DIM,
      metric: rows.metric ?? known.metric ?? "euclidean",
      timeUnit,
      lengthUnit: rows.lengthUnit ?? known.lengthUnit ?? null,
      hasDates: hasDates ?? timeUnit === "ms",
    };
    if (this.form && JSON.stringify(form) !== JSON.stringify(this.form)) {
      const message = `these rows have ${JSON.stringify(form)}, but the feed's first had ${JSON.stringify(this.form)}`;
      throw new PerdureError("bad_argument", message);
    }
    const ids = Array.from(asList("ids", rows.ids));
    const nameOf = (row: number) => String(rows.names?.[row] ?? "");
    const columns = Object.entries({ ...rows.kept, ...rows.attributes });
    const fixes = {
      ids,
      names: ids.map((id, row) => (nameOf(row) === String(id) ? "" : nameOf(row))),
      times: numbersOf("times", rows.times, form.hasDates).slice(),
      coords: numbersOf("coords", rows.coords).slice(),
      attributes: Object.fromEntries(columns.map(([name, values]) => [name, textsOf(values)])),
    };
    return { fixes, form };
  }

  free(): void {
    this.#worker?.close(freed("feed"));
  }
}
