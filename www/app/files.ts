/** How files come into the page and leave it. */
import { PerdureError } from "../api/worker.ts";

/** Milliseconds for which a browser may still be reading a file that was offered. */
const OFFER_LIFE = 60_000;

/** Calls `open` with each file that is picked, dropped or pasted, and with pasted text as a file. */
export function acceptFiles(picker: HTMLInputElement, open: (file: File) => void): void {
  picker.addEventListener("change", () => {
    const [file] = picker.files ?? [];
    if (file) open(file);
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
    const [file] = event.dataTransfer?.files ?? [];
    hint(false);
    if (!file) return;
    event.preventDefault();
    open(file);
  });
  // Files are told apart by name and size, and two pastes may well be of one size.
  let pastes = 0;
  addEventListener("paste", (event) => {
    const [target] = event.composedPath();
    if (target instanceof HTMLInputElement && target.type !== "range") return;
    // A spreadsheet offers a picture of the copied cells too, so text goes first.
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const [file] = /\S[\r\n]+\S/.test(text.replaceAll(/[ \t]/g, ""))
      ? [new File([text], ++pastes > 1 ? `Pasted text ${pastes}` : "Pasted text")]
      : (event.clipboardData?.files ?? []);
    if (file) open(file);
  });
}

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
