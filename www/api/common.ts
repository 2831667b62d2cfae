/** What `perdure` and `perdure/worker` both export. */
export type { Batch, Delta, Group } from "./batch.ts";
export type { Area, Conditions, GeoJson, Test } from "./conditions.ts";
export type { Descriptions } from "./descriptions.ts";
export { type ErrorCode, PerdureError } from "./error.ts";
export {
  type ExportFormat,
  type ExportOptions,
  exportResults,
  exportSkipped,
  exportTotals,
  type LabelledInput,
  type LabelledPoints,
  type TotalsExportOptions,
} from "./export.ts";
export type * from "./feed-types.ts";
export type { ArrowTable } from "./formats/arrow.ts";
export type { Note, NoteCode } from "./notes.ts";
export type {
  AnyTable,
  Columns,
  ContactTable,
  PointTable,
  Preview,
  ReadTable,
  SkippedRow,
  Table,
  TableOptions,
  TableSource,
  TimedTable,
  TrackTable,
  VisitTable,
} from "./table.ts";
export type { CategoryTotals, Total, Totals, TotalsOptions, TotalsQuery } from "./totals.ts";
export type * from "./types.ts";
