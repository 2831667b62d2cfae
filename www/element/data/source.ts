/** From whatever a host gives as data to points, tracks, contacts or visits. */
import { asObject } from "../../api/checks.ts";
import { messageOf, PerdureError } from "../../api/error.ts";
import type { LabelledPoints } from "../../api/export.ts";
import type { Note } from "../../api/notes.ts";
import type { Table, TableOptions, TableSource } from "../../api/table.ts";
import type {
  Contacts,
  Dataset,
  Id,
  Labels,
  OfPoints,
  Points,
  Tracks,
  Visits,
} from "../../api/types.ts";
import { type CallOptions, readTable } from "../../api/worker.ts";
import type { DrawnResults } from "../../render/state/drawn.ts";
import { isOfCondition } from "./conditions.ts";

/** Points, or a table. Colours can come from the columns that are `kept`. */
export type ViewData = LabelledPoints &
  Labels &
  Partial<Pick<Table, "kept" | "header" | "columns" | "notes" | "skipped">>;

type Account = Omit<ViewData, keyof Points>;
/** Tracks as `createGraph` takes them, with whatever else of a table is known. */
export type TrackData = Tracks & Account;
export type ContactData = Contacts & Account;
export type VisitData = Visits & Account;
export type InputData = (ViewData & OfPoints) | TrackData | ContactData | VisitData;

/** A string is a URL. */
export type ViewSource = URL | TableSource | InputData | Dataset;

/** What a picture of a feed's recent history is told of that feed. */
export interface Live {
  /** The time that the picture should show, once there are rows. */
  readonly now: number | undefined;
  /** How much history there will be. */
  readonly keep: number;
  /** When a result began, which may be before the history does. */
  startOf(ids: readonly Id[], start: number): number;
  /** Sorts the drawn results that hold a time into those that are shown and the others. */
  leftOutAt(
    drawn: DrawnResults,
    time: number,
    hasMatured: (slot: number) => boolean,
  ): { leftOut: Set<number>; shown: number[] };
}

export interface Loaded {
  /** If the data is the recent history of a feed. */
  live?: Live;
  data: InputData;
  src?: string;
  /** What the data was read from, in case another column is wanted. */
  content?: TableSource;
  columns?: TableOptions;
}

const NO_POINTS: ViewData = { coords: [], dim: 2, starts: [], ends: [] };

/** With what the engine noticed, beside what the reader did. */
export function withNotes(loaded: Loaded, more: readonly Note[]): Loaded {
  const { notes = [], noteDetails = [] } = loaded.data;
  const fresh = more.filter((note) => !notes.includes(note.message) && !isOfCondition(note));
  if (fresh.length === 0) return loaded;
  const all = {
    notes: [...notes, ...fresh.map(({ message }) => message)],
    noteDetails: [...noteDetails, ...fresh],
  };
  return { ...loaded, data: { ...loaded.data, ...all } };
}

/** Points with no rows, which say nothing of their units. */
export const hasNoRows = ({ data }: Loaded): boolean =>
  (data.kind ?? "points") === "points" && (data as ViewData).starts?.length === 0;

/** The rows that the results of tracks and of contact lists refer to: one for each entity. */
export function entityTable(
  input: TrackData | ContactData | VisitData,
  { ids, names, lifespans }: { ids: Id[]; names: string[]; lifespans: Float64Array },
): ViewData {
  const { timeUnit, lengthUnit, hasDates, header, columns, notes, noteDetails, skipped } = input;
  const [starts, ends] = [0, 1].map((side) => lifespans.filter((_, at) => at % 2 === side));
  const place = input.kind === "tracks" ? { dim: input.dim, metric: input.metric } : { dim: 0 };
  return {
    coords: [],
    ...place,
    starts,
    ends,
    ids,
    names,
    timeUnit,
    unixUnit: input.unixUnit,
    lengthUnit,
    hasDates,
    header,
    columns,
    notes,
    noteDetails,
    skipped,
  };
}

/** An array for each column may well have one that is called "kind". */
function isInput(source: ViewSource): source is InputData | Dataset {
  if (typeof source !== "object" || !source) return false;
  const hasKind = "kind" in source && typeof source.kind === "string";
  return hasKind || ("dim" in source && "starts" in source);
}

/** A host may go on adding to its arrays, while what is shown must stay as it is. */
function withOwnLists(data: InputData): InputData {
  const lists = Object.entries(data).filter(([, value]) => Array.isArray(value));
  if (lists.length === 0) return data;
  return { ...data, ...Object.fromEntries(lists.map(([name, list]) => [name, [...list]])) };
}

/** The length and the two ends of each list in a source, which change when rows are added to it. */
export function outlineOf(source: unknown): unknown[] {
  const isPlain = source?.constructor === Object;
  const lists = Array.isArray(source) ? [source] : isPlain ? Object.values(source as object) : [];
  return lists.filter(Array.isArray).flatMap((list) => [list.length, list[0], list.at(-1)]);
}

export async function download(
  url: string,
  signal?: AbortSignal,
  cache?: RequestCache,
): Promise<Blob> {
  try {
    const response = await fetch(url, { signal, cache });
    if (!response.ok) throw new Error(`the server answered ${response.status}`);
    return await response.blob();
  } catch (cause) {
    const hint =
      cause instanceof TypeError
        ? "; check the address, and that its server allows this page to read it (CORS)"
        : "";
    throw new PerdureError("load_failed", `could not load ${url}: ${messageOf(cause)}${hint}`, {
      cause,
    });
  }
}

export async function readSource(
  source: ViewSource,
  columns: TableOptions | undefined,
  call: CallOptions,
  cache?: RequestCache,
): Promise<Loaded> {
  if (isInput(source)) return { data: withOwnLists(source as InputData) };
  if (columns) asObject("columns", columns, "an object of column choices, or its JSON");
  // No rows have no columns to choose from.
  if (Array.isArray(source) && source.length === 0) return { data: NO_POINTS, columns };
  const src = typeof source === "string" || source instanceof URL ? String(source) : undefined;
  const given = Array.isArray(source) ? [...source] : source;
  const content =
    src === undefined ? (given as TableSource) : await download(src, call.signal, cache);
  return {
    data: await readTable(content, { keep: [], ...columns, ...call }),
    src,
    content,
    columns,
  };
}
