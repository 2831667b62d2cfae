/** The element for Python, which hands over the data's files and all that loads on demand. */
import { moved } from "../api/assets.ts";
import type { TableOptions } from "../api/table.ts";
import type { PerdureView, ViewState } from "../element/index.ts";
import "../element/index.ts";

type Bytes = Uint8Array<ArrayBuffer> | DataView<ArrayBuffer>;

export interface Parcel {
  files: [name: string, content: Bytes][];
  /** A table of entities. */
  entities: Bytes | null;
  columns: TableOptions;
  state: ViewState;
  /** By the names of `moved`. Each is gzipped. */
  assets: Record<string, Bytes>;
}

async function dataUrl(name: string, gzipped: Bytes): Promise<string> {
  const unpacked = new Blob([gzipped]).stream().pipeThrough(new DecompressionStream("gzip"));
  const isScript = name === "thread" || name === "columnar";
  const headers = { "content-type": isScript ? "text/javascript" : "application/octet-stream" };
  const reader = new FileReader();
  reader.readAsDataURL(await new Response(unpacked, { headers }).blob());
  await new Promise((resolve) => reader.addEventListener("loadend", resolve));
  return reader.result as string;
}

/** Each widget runs its own copy of this script, and the element is that of the first. */
const SHARED = Symbol.for("perdure.moved");
const everywhere = globalThis as { [SHARED]?: typeof moved };
everywhere[SHARED] ??= moved;
const addresses = everywhere[SHARED];

/** Shows a parcel in an element. If that fails, the element says why. */
export async function fill(view: PerdureView, parcel: Parcel): Promise<void> {
  for (const [name, gzipped] of Object.entries(parcel.assets)) {
    addresses[name] ??= await dataUrl(name, gzipped);
  }
  const files = parcel.files.map(([name, content]) => new File([content], name));
  const entities = parcel.entities ? new Blob([parcel.entities]) : undefined;
  const data = files.length === 1 ? files[0] : files;
  Object.assign(view, { ...parcel.state, columns: { ...parcel.columns, entities }, data });
}
