/** The script of a page that was saved as one file. Everything that it needs is in that page. */
import { moved } from "../api/assets.ts";
import type { Saved } from "../app/one-file.ts";
import { PerdureView } from "../element/index.ts";

const read = (id: string) => JSON.parse(document.getElementById(id)?.textContent ?? "");
const { view: state, wording, outlines, title, credit, assets }: Saved = read("saved");
// A file that is not in the page is never asked for, but a worker is told of them all.
Object.assign(moved, { sheet: "about:blank", columnar: "about:blank" }, assets);

const main = document.body.appendChild(document.createElement("main"));
const footer = document.body.appendChild(document.createElement("footer"));
const view = main.appendChild(new PerdureView());
document.title = `${title} · Perdure`;
document.body.style.cssText =
  "display: grid; grid-template-rows: minmax(0, 1fr) auto; height: 100dvh; margin: 0; color-scheme: light dark; background: Canvas; color: CanvasText";
view.style.height = "100%";
footer.style.cssText = "padding: 0.35rem 1.25rem; font: 0.75rem system-ui, sans-serif";
footer.textContent = `${title}, saved from Perdure. ${credit}`;
Object.assign(view, { data: read("points"), wording, outlines });
void view.restore(state);
