/** The results and the picture as files. This module loads on demand. */
import { refuse } from "../../api/checks.ts";
import { PerdureError } from "../../api/error.ts";
import type { CallOptions } from "../../api/worker.ts";
import type { Scene } from "../../render/scene.ts";
import type { Queries } from "../data/queries.ts";
import type { Picture } from "../drivers/driver.ts";
import { ENGLISH } from "../text/language.ts";
import type { ChartSource } from "./charts.ts";
import {
  FORMATS,
  isOfTotals,
  isPicture,
  listsPatterns,
  type TableFormat,
  type ViewFormat,
} from "./formats.ts";
import { captionOf } from "./legend.ts";

/** What files are made from. */
export interface Exportable extends ChartSource {
  scene: Pick<Scene, "picture" | "camera" | "theme">;
}

/** The most results in a file that the browser must hold before it is saved. */
const MOST_HELD = 5_000_000;
/** A file with fewer results than this is not worth a dialog. */
const LEAST_STREAMED = 500_000;
const MOST_STREAMED = 1_000_000_000;
/** Milliseconds for which a browser may still be reading a file that was offered. */
const OFFER_LIFE = 60_000;

/** How many results a file would list. The durable graph lists its edges. */
async function countListed(
  queries: Queries,
  { query, drawn, total }: Picture,
  format: TableFormat,
  call: CallOptions,
): Promise<bigint> {
  if (format === "counts") return 0n;
  if (format === "graphml" && drawn.figure.arity !== 2) {
    return queries.count({ ...query, pattern: "edge" }, call);
  }
  return total ?? queries.count(query, call);
}

/** Programs rely on the columns of plain CSV, so it has names only for a person who saves it. */
type Asked = CallOptions & { isForPerson?: boolean };

async function* pieces(source: Exportable, format: TableFormat, most: number, asked: Asked) {
  const { isForPerson, ...call } = asked;
  const { state } = source;
  const { dataset, settings, picture } = state;
  const { queries } = dataset;
  if (!queries || !picture)
    throw new PerdureError("bad_argument", "there are no results to export");
  const options = { ...call, unit: settings.tau.unit.size, withNames: dataset.hasOwnNames };
  if (picture.summed && queries.totals) {
    if (!isOfTotals(format))
      refuse("format", format, "totals are written as csv, jsonl or graphml");
    const { table, length } = picture.summed;
    const by = settings.chart === "matrix" ? settings.by : undefined;
    const categories = by ? (await import("./charts.ts")).categoriesBy(source) : undefined;
    const totals = (by ? undefined : source.linked.chance.value) ?? table.totals;
    yield* queries.totals.export(totals, length, {
      ...options,
      ...(by && { by, categories, withNames: false }),
      format,
    });
    return;
  }
  const count = await countListed(queries, picture, format, call);
  if (count > most) {
    const remedy = "raise τ, lower r, or use the command line";
    throw new PerdureError(
      "limit",
      `${ENGLISH.count(count)} results are past this export's limit of ${ENGLISH.count(most)}; ${remedy}`,
    );
  }
  yield* queries.export(picture.query, {
    ...options,
    ...(format === "described"
      ? { describe: true, tidy: true }
      : { format, withNames: isForPerson && options.withNames }),
  });
}

export async function toBlob(
  source: Exportable,
  format: ViewFormat,
  call: Asked = {},
): Promise<Blob> {
  const { state, scene } = source;
  if (isPicture(format)) {
    const picture = await (state.settings.chart
      ? (await import("./charts.ts")).exportChart(source, scene.theme, format)
      : scene.picture(format, () => captionOf(source)));
    if (!picture) throw new PerdureError("bad_argument", "there is no picture on screen to export");
    return picture;
  }
  // The browser can move finished blobs out of memory.
  const parts: Blob[] = [];
  for await (const piece of pieces(source, format, MOST_HELD, call)) parts.push(new Blob([piece]));
  return new Blob(parts, { type: FORMATS[format].type });
}

function offer(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), OFFER_LIFE);
}

type Picker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

/** A large file goes straight to disk where the browser allows, and appears only once it is whole. */
export async function saveAs(
  source: Exportable,
  format: ViewFormat,
  options: CallOptions,
): Promise<void> {
  const { state } = source;
  const call = { ...options, isForPerson: true };
  const subject = isPicture(format) ? state.settings.chart : state.picture?.summed && "totals";
  const name = subject ? `${subject}.${format}` : FORMATS[format].name;
  const total = state.picture?.summed?.length ?? state.picture?.total ?? 0;
  const pick = (globalThis as { showSaveFilePicker?: Picker }).showSaveFilePicker;
  const offerWhole = async () => offer(await toBlob(source, format, call), name);
  if (!pick || !listsPatterns(format) || total < LEAST_STREAMED || total > MOST_STREAMED) {
    return offerWhole();
  }
  let file: FileSystemWritableFileStream;
  try {
    file = await (await pick({ suggestedName: name })).createWritable();
  } catch (error) {
    // The user may decline. The browser may forbid it too, as in a frame from another origin.
    return Object(error).name === "AbortError" ? undefined : offerWhole();
  }
  try {
    for await (const piece of pieces(source, format, MOST_STREAMED, call)) await file.write(piece);
    await file.close();
  } catch (error) {
    await file.abort();
    throw error;
  }
}
