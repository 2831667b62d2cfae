/** How files come into the page and leave it. */
import { PerdureError } from "../api/worker.ts";

/** Milliseconds for which a browser may still be reading a file that was offered. */
const OFFER_LIFE = 60_000;

/** The files that were opened together, and what the page calls them. */
export interface Batch {
  name: string;
  size: number;
  files: File[];
}

function batchOf(files: File[], folder?: string): Batch {
  // The same files make the same batch in whatever order they are picked, so that a link finds it.
  files.sort((a, b) => (a.name < b.name ? -1 : Number(a.name > b.name)));
  const others = files.length > 1 ? ` and ${files.length - 1} more` : "";
  const size = files.reduce((sum, file) => sum + file.size, 0);
  return { name: folder ?? `${files[0]?.name}${others}`, size, files };
}

/** One more than the reader takes, so that it refuses them and the search need not go on. */
const MOST_GATHERED = 100_001;

/** Adds a file, or those in a folder, under their paths. */
async function gather(entry: FileSystemEntry, files: File[]): Promise<void> {
  if (entry.isFile) {
    const file = await new Promise<File>((resolve, reject) =>
      (entry as FileSystemFileEntry).file(resolve, reject),
    );
    files.push(new File([file], entry.fullPath.slice(1)));
    return;
  }
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  for (;;) {
    // A browser gives a hundred entries at a time.
    const entries = await new Promise<FileSystemEntry[]>((resolve, reject) =>
      reader.readEntries(resolve, reject),
    );
    if (entries.length === 0) return;
    for (const inner of entries) {
      if (files.length >= MOST_GATHERED) return;
      if (!/^\.|^__MACOSX$/.test(inner.name)) await gather(inner, files);
    }
  }
}

async function dropped(transfer: DataTransfer): Promise<Batch> {
  // These can be had only while the event lasts.
  const entries = Array.from(transfer.items, (item) => item.webkitGetAsEntry()).filter(
    (entry) => entry !== null,
  );
  if (!entries.some((entry) => entry.isDirectory)) return batchOf([...transfer.files]);
  const files: File[] = [];
  for (const entry of entries) await gather(entry, files);
  if (files.length === 0) throw new Error("it has no files");
  return batchOf(files, entries.length === 1 ? entries[0].name : undefined);
}

/** Calls `open` with the files that are picked, dropped or pasted, and with pasted text as a file. */
export function acceptFiles(
  picker: HTMLInputElement,
  open: (batch: Batch) => void,
  onFault: (error: unknown) => void,
): void {
  picker.addEventListener("change", () => {
    if (picker.files?.length) open(batchOf([...picker.files]));
    picker.value = "";
  });
  const hint = (isShown: boolean) => document.body.classList.toggle("dropping", isShown);
  addEventListener("dragover", (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    hint(true);
  });
  addEventListener("dragleave", ({ relatedTarget }) => relatedTarget ?? hint(false));
  addEventListener("drop", (event) => {
    hint(false);
    if (!event.dataTransfer?.files.length) return;
    event.preventDefault();
    dropped(event.dataTransfer).then(open, onFault);
  });
  // Files are told apart by name and size, and two pastes may well be of one size.
  let pastes = 0;
  addEventListener("paste", (event) => {
    const [target] = event.composedPath();
    if (target instanceof HTMLInputElement && target.type !== "range") return;
    // A spreadsheet offers a picture of the copied cells too, so text goes first.
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const files = /\S[\r\n]+\S/.test(text.replaceAll(/[ \t]/g, ""))
      ? [new File([text], ++pastes > 1 ? `Pasted text ${pastes}` : "Pasted text")]
      : [...(event.clipboardData?.files ?? [])];
    if (files.length > 0) open(batchOf(files));
  });
}

/** What a table was read from. */
export type Content = Blob | File[];

export function offerFile(name: string, type: string, ...parts: BlobPart[]): void {
  const href = URL.createObjectURL(new Blob(parts, { type }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), OFFER_LIFE);
}

/** What went wrong, with no advice about options, since the page has a dialog for those. */
export function plainly(error: unknown): string {
  if (error instanceof PerdureError) return error.plain;
  return error instanceof Error ? error.message : String(error);
}

export const sentenceCase = (text: string): string =>
  text.replace(/^./, (letter) => letter.toUpperCase());
