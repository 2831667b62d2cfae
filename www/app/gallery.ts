/** The dialog in which an example is chosen. `npm run gallery` makes its pictures. It loads on demand. */
import { html, render } from "lit-html";
import { EXAMPLES, type Example } from "./examples.ts";

/** The size of a picture's file, in pixels. */
export const PICTURE = { width: 400, height: 240 };

export const pictureOf = (name: string, scheme: "light" | "dark"): string =>
  `gallery/${name}-${scheme}.webp`;

/** Gives the name of the example that is chosen, if any is. */
export function chooseExample(current: string | undefined): Promise<string | undefined> {
  const dialog = document.body.appendChild(document.createElement("dialog"));
  dialog.id = "gallery";
  dialog.setAttribute("aria-labelledby", "gallery-title");
  const card = ([name, { label, question }]: [string, Example]) =>
    html`<li><button value=${name} aria-current=${name === current} ?autofocus=${name === current}>
      <picture><source media="(prefers-color-scheme: dark)" srcset=${pictureOf(name, "dark")} />
        <img src=${pictureOf(name, "light")} alt="" width=${PICTURE.width} height=${PICTURE.height} /></picture>
      <b>${question}</b> <span>${label}</span></button></li>`;
  render(
    html`<form method="dialog"><h2 id="gallery-title">Examples</h2><button value="">Close</button>
      <ul>${Object.entries(EXAMPLES).map(card)}</ul></form>`,
    dialog,
  );
  // The form fills the dialog, so only a click on the backdrop has the dialog as its target.
  dialog.addEventListener("click", ({ target }) => target === dialog && dialog.close());
  dialog.showModal();
  return new Promise((resolve) =>
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue || undefined);
    }),
  );
}
