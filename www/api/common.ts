/** What `perdure` and `perdure/worker` both export. */
export type { Batch, Delta, Group } from "./batch.ts";
export { type ErrorCode, PerdureError } from "./error.ts";
export type { Columns, SkippedRow, Table, TableOptions, TableSource } from "./table.ts";
export type * from "./types.ts";
