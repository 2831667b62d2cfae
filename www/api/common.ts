/** What `perdure` and `perdure/worker` both export. */
export type { Batch, Delta, Group } from "./batch.ts";
export { type ErrorCode, PerdureError } from "./error.ts";
export {
  type ExportFormat,
  type ExportOptions,
  exportResults,
  exportSkipped,
  type LabelledInput,
  type LabelledPoints,
} from "./export.ts";
export type { ArrowTable } from "./formats/arrow.ts";
export type {
  AnyTable,
  Columns,
  ContactTable,
  PointTable,
  Preview,
  SkippedRow,
  Table,
  TableOptions,
  TableSource,
  TrackTable,
} from "./table.ts";
export type * from "./types.ts";
