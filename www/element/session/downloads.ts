/** The results and the picture as files. */
import { PerdureError } from "../../api/error.ts";
import { type ExportFormat, exportResults } from "../../api/export.ts";
import type { CallOptions } from "../../api/worker.ts";
import type { Session } from "./session.ts";
import { showCount } from "../text/units.ts";

export type ViewFormat = ExportFormat | "png" | "svg";

export const FORMATS: Record<ViewFormat, { label: string; name: string; type: string }> = {
  csv: { label: "Patterns as CSV", name: "patterns.csv", type: "text/csv" },
  jsonl: { label: "Patterns as JSON Lines", name: "patterns.jsonl", type: "application/jsonl" },
  geojson: { label: "Patterns as GeoJSON", name: "patterns.geojson", type: "application/geo+json" },
  graphml: { label: "Durable graph as GraphML", name: "graph.graphml", type: "application/xml" },
  counts: { label: "Count for each point as CSV", name: "counts.csv", type: "text/csv" },
  png: { label: "Picture as PNG", name: "picture.png", type: "image/png" },
  svg: { label: "Picture as SVG", name: "picture.svg", type: "image/svg+xml" },
};

/** The most results in a file that the browser must hold before it is saved, and in any file. */
const [MOST_HELD, MOST_STREAMED] = [5_000_000, 1_000_000_000];

const isPicture = (format: ViewFormat) => format === "png" || format === "svg";
const listsPatterns = (format: ViewFormat) => ["csv", "jsonl", "geojson"].includes(format);

export function formatsOf({ graph, dataset }: Session): ViewFormat[] {
  const fits = (format: ViewFormat) =>
    isPicture(format) || (graph && (format !== "geojson" || dataset.metric === "haversine"));
  return (Object.keys(FORMATS) as ViewFormat[]).filter(fits);
}

async function* pieces(session: Session, format: ExportFormat, most: number, call: CallOptions) {
  const { graph, picture, dataset, queryControls } = session;
  if (!graph || !picture) throw new PerdureError("bad_argument", "there are no results to export");
  const { settings, drawn } = picture;
  const listed =
    format === "graphml" && drawn.figure.arity > 2
      ? { ...settings, pattern: "edge" as const }
      : settings;
  const count =
    format === "counts"
      ? 0
      : listed === settings && picture.total !== undefined
        ? picture.total
        : await graph.count(listed, call);
  if (count > most) {
    const remedy = "raise τ, lower r, or use the command line";
    throw new PerdureError(
      "limit",
      `${showCount(count)} results are past this export's limit of ${showCount(most)}; ${remedy}`,
    );
  }
  yield* exportResults(graph, { ...dataset.data, metric: dataset.metric }, settings, {
    ...call,
    format,
    unit: queryControls.tau.unit.size,
  });
}

export async function toBlob(
  session: Session,
  format: ViewFormat,
  call: CallOptions = {},
): Promise<Blob> {
  if (isPicture(format)) {
    const picture = await session.scene.picture(
      format,
      Object.values(session.sentence ?? {})
        .join(" ")
        .trim(),
    );
    if (!picture) throw new PerdureError("bad_argument", "there is no picture on screen to export");
    return picture;
  }
  // The browser can move finished blobs out of memory.
  const parts: Blob[] = [];
  for await (const piece of pieces(session, format, MOST_HELD, call)) parts.push(new Blob([piece]));
  return new Blob(parts, { type: FORMATS[format].type });
}

export function offer(blob: Blob, name: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

type Picker = (options: { suggestedName: string }) => Promise<FileSystemFileHandle>;

/** A large file goes straight to disk where the browser allows, and appears only once it is whole. */
export async function saveAs(session: Session, format: ViewFormat, call: CallOptions): Promise<void> {
  const [{ name }, total] = [FORMATS[format], session.picture?.total ?? 0];
  const pick = (globalThis as { showSaveFilePicker?: Picker }).showSaveFilePicker;
  if (
    !pick ||
    isPicture(format) ||
    !listsPatterns(format) ||
    total < MOST_HELD / 10 ||
    total > MOST_STREAMED
  ) {
    return offer(await toBlob(session, format, call), name);
  }
  const handle = await pick({ suggestedName: name }).catch((error: DOMException) => {
    if (error.name !== "AbortError") throw error;
  });
  const file = await handle?.createWritable();
  if (!file) return;
  try {
    for await (const piece of pieces(session, format, MOST_STREAMED, call)) await file.write(piece);
    await file.close();
  } catch (error) {
    await file.abort();
    throw error;
  }
}
