/** The explorer: a choice of data around one `<perdure-view>`, of which it uses only the public surface. */
import "../element/index.ts";
import { nothing, render } from "lit-html";
import { account } from "./account.ts";
import { EXAMPLES } from "./examples.ts";
import { acceptFiles, plainly } from "./files.ts";
import { AddressHistory } from "./history.ts";
import { chooseColumns } from "./importer.ts";
import { type Link, type Origin, pointsOf, readDots, readLink, UNSAID } from "./link.ts";
import { saveOneFile } from "./one-file.ts";

const find = <T extends HTMLElement>(selector: string) => document.querySelector(selector) as T;
const view = find<HTMLElementTagNameMap["perdure-view"]>("perdure-view");
const choice = find<HTMLSelectElement>("#examples");
const picker = find<HTMLInputElement>("#file");
const streets = find<HTMLInputElement>("#streets input");
const ownData = new Option("", "");

const FIRST: Link = { origin: { kind: "data", name: "ballplayers" }, state: {} };
/** The files of this visit, so that going back to one need not ask for it again. */
const files = new Map<string, File>();
const fileKey = ({ name, size }: { name: string; size: number }) => `${size} ${name}`;

let shown: Origin | undefined;
/** How many data sets are on their way. */
let opening = 0;
/** A link to a file that the visitor has yet to open. */
let awaited: Link | undefined;
const address = new AddressHistory(() =>
  shown && opening === 0 ? { origin: shown, state: view.save() } : undefined,
);

function tell(message: string): void {
  find("#notice").textContent = message;
}

function labelOf({ kind, name }: Origin): string {
  if (kind === "data") return EXAMPLES[name]?.label ?? name;
  return kind === "points"
    ? "A scene from the lesson"
    : kind === "url"
      ? (name
          .replace(/[?#].*/, "")
          .split("/")
          .at(-1) ?? name)
      : name;
}

const creditOf = ({ kind, name }: Origin) => (kind === "data" ? EXAMPLES[name].credit : "");

function contentOf(origin: Origin): (() => Promise<Blob>) | undefined {
  if (origin.kind === "file") return async () => files.get(fileKey(origin)) as File;
  return origin.kind === "url" ? async () => (await fetch(origin.name)).blob() : undefined;
}

function load({ origin, state }: Link): Promise<boolean> {
  if (origin.kind === "points") return view.load(pointsOf(readDots(origin.name)), state);
  if (origin.kind === "data") {
    if (!Object.hasOwn(EXAMPLES, origin.name))
      throw new Error(`there is no example “${origin.name}”`);
    return EXAMPLES[origin.name].open(view, { ...EXAMPLES[origin.name].state, ...state });
  }
  const source = origin.kind === "url" ? origin.name : (files.get(fileKey(origin)) as File);
  return view.load(source, { ...state, columns: origin.columns });
}

/** Shows other data, asking about its columns if need be. If it throws, the present data stays. */
async function open(link: Link): Promise<void> {
  const { origin } = link;
  opening++;
  try {
    if (await load(link)) shown = origin;
  } catch (error) {
    if (Object(error).code !== "bad_columns" || !contentOf(origin)) throw error;
    await remap(link);
  } finally {
    opening--;
    describeShown();
  }
}

async function remap({ origin, state }: Link): Promise<void> {
  const content = await contentOf(origin)?.();
  if (!content || !(origin.kind === "file" || origin.kind === "url")) return;
  const columns = await chooseColumns({ name: labelOf(origin), content }, origin.columns);
  if (columns) await open({ origin: { ...origin, columns }, state });
}

/** Does what a visitor asked for, which is then a step in the history. */
async function act(origin: Origin, work: () => Promise<void>, what = "opened"): Promise<void> {
  tell("");
  await work().catch((error) =>
    tell(`${labelOf(origin)} could not be ${what}: ${plainly(error)}.`),
  );
  address.write(false);
}

function describeShown(): void {
  const origin = shown;
  const table = view.input;
  if (!origin || !table) return;
  if (origin.kind === "data") ownData.remove();
  else choice.add(Object.assign(ownData, { text: labelOf(origin) }));
  choice.value = origin.kind === "data" ? origin.name : "";
  find("#credit").textContent = creditOf(origin);
  find("#streets").hidden = view.metric !== "haversine";
  find("#one-file").hidden = origin.name === "fair" && origin.kind === "data";
  const chooseAgain = () => act(origin, () => remap({ origin, state: { pattern: view.pattern } }));
  render(
    contentOf(origin) ? account(labelOf(origin), table, chooseAgain) : nothing,
    find("#account"),
  );
  find("#account").hidden = !contentOf(origin);
}

function openFile(file: File): void {
  const origin: Origin = { kind: "file", name: file.name, size: file.size };
  const link =
    awaited?.origin.kind === "file" &&
    (awaited.origin.name === file.name || awaited.origin.size === file.size)
      ? awaited
      : undefined;
  const columns = link?.origin.kind === "file" ? link.origin.columns : undefined;
  files.set(fileKey(file), file);
  if (link) awaited = undefined;
  void act(origin, () => open({ origin: { ...origin, columns }, state: link?.state ?? {} }));
}

/** Shows what the address says, or else the first example and why. */
async function follow(): Promise<void> {
  const url = new URLSearchParams(location.search).get("data");
  const plain: Link = url ? { origin: { kind: "url", name: url }, state: {} } : FIRST;
  tell("");
  awaited = undefined;
  try {
    const link = location.hash.length > 1 ? readLink(location.hash) : plain;
    const { origin, state } = link;
    if (origin.kind === "file" && !files.has(fileKey(origin))) {
      awaited = link;
      tell(
        `This link is a view of “${origin.name}”, which stayed on the computer that made it. Open that file, and the view will be restored.`,
      );
    } else if (
      JSON.stringify(origin) === JSON.stringify(shown) &&
      origin.kind !== "url" &&
      opening === 0 &&
      state.tau !== undefined
    ) {
      await view.restore({ version: 1, pattern: "triangle", eps: 0, ...state });
    } else {
      await open({ origin, state: { ...UNSAID, ...state } });
    }
  } catch (error) {
    tell(
      `This link could not be followed: ${plainly(error)}. ${shown ? "The view is as it was." : "Here is the first example instead."}`,
    );
  }
  if (!shown && opening === 0)
    await open(FIRST).catch((error) => tell(`The example could not be opened: ${plainly(error)}.`));
  address.accept();
}

async function share(): Promise<void> {
  address.write(true);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  const caveat =
    shown?.kind === "file" ? " It holds the view but not the data, so send the file too." : "";
  tell(`${isCopied ? "The link is copied." : "The link is in the address bar."}${caveat}`);
}

for (const [key, { label }] of Object.entries(EXAMPLES)) choice.add(new Option(label, key));
choice.addEventListener("change", () => {
  const origin: Origin = { kind: "data", name: choice.value };
  if (choice.value) void act(origin, () => open({ origin, state: {} }));
});
find("#open").addEventListener("click", () => picker.click());
find("#share").addEventListener("click", share);
find("#one-file").addEventListener("click", () => {
  const origin = shown;
  if (origin)
    void act(
      origin,
      () => saveOneFile(view, labelOf(origin), creditOf(origin), contentOf(origin)),
      "saved",
    );
});
streets.addEventListener("change", () => {
  const { url = "", attribution = "" } = streets.dataset;
  view.basemap = streets.checked ? { url, attribution } : null;
});
acceptFiles(picker, openFile);
view.addEventListener("statechange", () => address.changed());
addEventListener("popstate", follow);
void follow();
