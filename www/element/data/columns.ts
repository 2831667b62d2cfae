/** The other columns of the data: those that were kept, and those that can be read from its file. */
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

export async function readColumn(
  { data, content, columns }: Loaded,
  name: string,
  signal: AbortSignal,
): Promise<string[]> {
  if (data.kept && Object.hasOwn(data.kept, name)) return data.kept[name];
  const { kept } = await readTable(content as TableSource, { ...columns, keep: [name], signal });
  return kept[name];
}
