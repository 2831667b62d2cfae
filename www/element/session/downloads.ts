/** The results and the picture as files. */
import { PerdureError } from "../../api/error.ts";
import type { ExportFormat } from "../../api/export.ts";
import type { CallOptions } from "../../api/worker.ts";
import type { Scene } from "../../render/scene.ts";
import type { Queries } from "../data/queries.ts";
import type { ShownDataset } from "../data/shown-dataset.ts";
import type { Picture } from "../drivers/driver.ts";
import { ENGLISH } from "../text/language.ts";
import { captionOf, type LegendSource } from "./legend.ts";
import type { SessionState } from "./state.ts";

export type ViewFormat = ExportFormat | "png" | "svg";

/** What files are made from. */
export interface Exportable extends LegendSource {
  scene: Pick<Scene, "picture" | "camera">;
}

export const FORMATS: Record<ViewFormat, { name: string; type: string }> = {
  csv: { name: "patterns.csv", type: "text/csv" },
  jsonl: { name: "patterns.jsonl", type: "application/jsonl" },
  geojson: { name: "patterns.geojson", type: "application/geo+json" },
  graphml: { name: "graph.graphml", type: "application/xml" },
  counts: { name: "counts.csv", type: "text/csv" },
  png: { name: "picture.png", type: "image/png" },
  svg: { name: "picture.svg", type: "image/svg+xml" },
};

/** The most results in a file that the browser must hold before it is saved. */
const MOST_HELD = 5_000_000;
/** A file with fewer results than this is not worth a dialog. */
const LEAST_STREAMED = 500_000;
const MOST_STREAMED = 1_000_000_000;
/** Milliseconds for which a browser may still be reading a file that was offered. */
const OFFER_LIFE = 60_000;

const isPicture = (format: ViewFormat) => format === "png" || format === "svg";
const listsPatterns = (format: ViewFormat) =>
  format === "csv" || format === "jsonl" || format === "geojson";

export function formatsOf({ capabilities, metric }: ShownDataset): ViewFormat[] {
  const fits = (format: ViewFormat) =>
    isPicture(format) ||
    (capabilities.canExportResults && (format !== "geojson" || metric === "haversine"));
  return (Object.keys(FORMATS) as ViewFormat[]).filter(fits);
}

/** How many results a file would list. The durable graph lists its edges. */
async function countListed(
  queries: Queries,
  { query, drawn, total }: Picture,
  format: ExportFormat,
  call: CallOptions,
): Promise<bigint> {
  if (format === "counts") return 0n;
  if (format === "graphml" && drawn.figure.arity !== 2) {
    return queries.count({ ...query, pattern: "edge" }, call);
  }
  return total ?? queries.count(query, call);
}

async function* pieces(state: SessionState, format: ExportFormat, most: number, call: CallOptions) {
  const { dataset, settings, picture } = state;
  const { queries } = dataset;
  if (!queries || !picture)
    throw new PerdureError("bad_argument", "there are no results to export");
  const count = await countListed(queries, picture, format, call);
  if (count > most) {
    const remedy = "raise τ, lower r, or use the command line";
    throw new PerdureError(
      "limit",
      `${ENGLISH.count(count)} results are past this export's limit of ${ENGLISH.count(most)}; ${remedy}`,
    );
  }
  yield* queries.export(picture.query, {
    ...call,
    format,
    unit: settings.tau.unit.size,
    withNames: dataset.hasOwnNames,
  });
}

export async function toBlob(
  source: Exportable,
  format: ViewFormat,
  call: CallOptions = {},
): Promise<Blob> {
  const { state, scene } = source;
  if (isPicture(format)) {
    const picture = await scene.picture(format, () => captionOf(source));
    if (!picture) throw new PerdureError("bad_argument", "there is no picture on screen to export");
    return picture;
  }
  // The browser can move finished blobs out of memory.
  const parts: Blob[] = [];
  for await (const piece of pieces(state, format, MOST_HELD, call)) parts.push(new Blob([piece]));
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
  call: CallOptions,
): Promise<void> {
  const { state } = source;
  const { name } = FORMATS[format];
  const total = state.picture?.total ?? 0;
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
    for await (const piece of pieces(state, format, MOST_STREAMED, call)) await file.write(piece);
    await file.close();
  } catch (error) {
    await file.abort();
    throw error;
  }
}
