/** The other columns of the data: those that were kept, and those that can be read from its file. */
import { PerdureError } from "../../api/error.ts";
import { readTable, type TableSource } from "../../api/worker.ts";
import type { Loaded } from "./source.ts";

export function columnNames({ data, content }: Loaded): string[] {
  return [...new Set([...Object.keys(data.kept ?? {}), ...(content ? (data.header ?? []) : [])])];
}

/** The reader matches a name in any case. A kept column is known only by its own. */
export function hasColumn(loaded: Loaded, wanted: string): boolean {
  const { kept = {} } = loaded.data;
  const isRead = (name: string) =>
    !Object.hasOwn(kept, name) && name.toLowerCase() === wanted.toLowerCase();
  return Object.hasOwn(kept, wanted) || columnNames(loaded).some(isRead);
}

export async function readColumns(
  loaded: Loaded,
  names: readonly string[],
  signal: AbortSignal,
): Promise<Record<string, string[]>> {
  const { data, content, columns } = loaded;
  const absent = names.find((name) => !hasColumn(loaded, name));
  if (absent !== undefined)
    throw new PerdureError("bad_argument", `there is no column “${absent}”`);
  const { kept = {} } = data;
  const keep = names.filter((name) => !Object.hasOwn(kept, name));
  const all = { ...kept };
  if (keep.length > 0) {
    const read = await readTable(content as TableSource, { ...columns, keep, signal });
    Object.assign(all, read.kept);
  }
  return Object.fromEntries(names.map((name) => [name, all[name]]));
}
