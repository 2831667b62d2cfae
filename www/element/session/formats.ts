/** The files that can be saved. What writes them loads on demand. */
import type { ExportFormat } from "../../api/export.ts";
import type { MessageKey } from "../text/strings.ts";
import type { SessionState } from "./state.ts";

/** `described` is CSV with where each meeting was, and how close. */
export type ViewFormat = ExportFormat | "described" | "png" | "svg";

export const FORMATS: Record<ViewFormat, { name: string; type: string }> = {
  described: { name: "meetings.csv", type: "text/csv" },
  csv: { name: "patterns.csv", type: "text/csv" },
  jsonl: { name: "patterns.jsonl", type: "application/jsonl" },
  geojson: { name: "patterns.geojson", type: "application/geo+json" },
  graphml: { name: "graph.graphml", type: "application/xml" },
  counts: { name: "counts.csv", type: "text/csv" },
  png: { name: "picture.png", type: "image/png" },
  svg: { name: "picture.svg", type: "image/svg+xml" },
};

export const isPicture = (format: ViewFormat) => format === "png" || format === "svg";
export const listsPatterns = (format: ViewFormat) =>
  format === "described" || format === "csv" || format === "jsonl" || format === "geojson";

const TOTALS_LABELS = { csv: "totalsCsv", jsonl: "totalsJsonl", graphml: "totalsGraphml" } as const;
export const isOfTotals = (format: ViewFormat): format is keyof typeof TOTALS_LABELS =>
  format in TOTALS_LABELS;

export type TableFormat = Exclude<ViewFormat, "png" | "svg">;

/** The files that can be saved, each with the words for it. */
export function formatsOf({ dataset, picture }: SessionState): [ViewFormat, MessageKey][] {
  const labelOf = (format: ViewFormat): MessageKey | false | undefined => {
    if (isPicture(format)) return format;
    if (!dataset.capabilities.canExportResults) return false;
    if (picture?.summed) {
      const fits = format !== "graphml" || picture.summed.table.totals.arity === 2;
      return fits && isOfTotals(format) && TOTALS_LABELS[format];
    }
    if (format === "described") return dataset.queries?.describe && "describedCsv";
    return (format !== "geojson" || dataset.metric === "haversine") && format;
  };
  return (Object.keys(FORMATS) as ViewFormat[]).flatMap((format) => {
    const label = labelOf(format);
    return label ? [[format, label] as [ViewFormat, MessageKey]] : [];
  });
}
