/** The explorer: a choice of data around one `<perdure-view>`, of which it uses only the public surface. */
import "../element/index.ts";
import { nothing, render } from "lit-html";
import type { InputData, ViewState } from "../element/index.ts";
import { account } from "./account.ts";
import { carried } from "./carry.ts";
import { EXAMPLES } from "./examples.ts";
import { acceptFiles, type Batch, type Content, plainly } from "./files.ts";
import { AddressHistory } from "./history.ts";
import { chooseColumns } from "./importer.ts";
import { type Link, type Origin, pointsOf, readDots, readLink, UNSAID } from "./link.ts";
import { saveOneFile } from "./one-file.ts";
import { asDates, unixFormOf, writtenZone } from "./times.ts";

const find = <T extends HTMLElement>(selector: string) => document.querySelector(selector) as T;
const view = find<HTMLElementTagNameMap["perdure-view"]>("perdure-view");
const picker = find<HTMLInputElement>("#file");
const streets = find<HTMLInputElement>("#streets input");

const FIRST: Link = { origin: { kind: "data", name: "ballplayers" }, state: {} };
/** The files of this visit, so that going back to one need not ask for it again. */
const files = new Map<string, File[]>();
const fileKey = ({ name, size }: { name: string; size: number }) => `${size} ${name}`;

let shown: Origin | undefined;
/** The outlines that the link to what is shown named. */
let linkedOutlines: string | undefined;
/** How many data sets are on their way. */
let opening = 0;
/** A link to a file that the visitor has yet to open. */
let awaited: Link | undefined;
/** Whether the address is still that link's, as it is until the visitor opens something. */
let keepsAddress = false;
const address = new AddressHistory(() =>
  shown && opening === 0 && !keepsAddress
    ? { origin: shown, state: view.save(), outlines: linkedOutlines }
    : undefined,
);

function tell(message: string, offer?: { label: string; act(): void }): void {
  find("#notice").textContent = message;
  if (!offer) return;
  const button = find("#notice").appendChild(document.createElement("button"));
  Object.assign(button, { type: "button", textContent: offer.label, onclick: offer.act });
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

const exampleOf = (origin?: Origin) =>
  origin?.kind === "data" ? EXAMPLES[origin.name] : undefined;

function contentOf(origin: Origin): (() => Promise<Content>) | undefined {
  if (origin.kind === "file") return async () => files.get(fileKey(origin)) as File[];
  return origin.kind === "url" ? async () => (await fetch(origin.name)).blob() : undefined;
}

function load({ origin, state }: Link): Promise<boolean> {
  if (origin.kind === "points") return view.load(pointsOf(readDots(origin.name)), state);
  if (origin.kind === "data") {
    if (!Object.hasOwn(EXAMPLES, origin.name))
      throw new Error(`there is no example “${origin.name}”`);
    return EXAMPLES[origin.name].open(view, { ...EXAMPLES[origin.name].state, ...state });
  }
  const source = origin.kind === "url" ? origin.name : (files.get(fileKey(origin)) as File[]);
  return view.load(source, { ...state, columns: origin.columns });
}

/** Shows other data, asking about its columns if need be. If it throws, the present data stays. */
async function open(link: Link): Promise<void> {
  const { origin } = link;
  opening++;
  find("#account").ariaBusy = "true";
  // Outlines that have to be fetched come alongside the data.
  const outlines = link.outlines ?? exampleOf(origin)?.outlines;
  if (typeof outlines === "string") view.outlines = outlines;
  try {
    if (await load(link)) [shown, linkedOutlines] = [origin, link.outlines];
  } catch (error) {
    if (Object(error).code !== "bad_columns" || !contentOf(origin)) throw error;
    await remap(link);
  } finally {
    opening--;
    find("#account").ariaBusy = String(opening > 0);
    if (opening === 0) view.outlines = linkedOutlines ?? exampleOf(shown)?.outlines ?? null;
    describeShown();
  }
}

/** Given the table that is shown, it keeps only the settings that still mean the same. */
async function remap({ origin, state, outlines }: Link, before?: InputData): Promise<void> {
  const content = await contentOf(origin)?.();
  if (!content || !(origin.kind === "file" || origin.kind === "url")) return;
  const chosen = await chooseColumns({ name: labelOf(origin), content }, origin.columns);
  if (!chosen) return;
  const { columns, table } = chosen;
  if (before && JSON.stringify(columns) === JSON.stringify(origin.columns ?? {})) return;
  await open({
    origin: { ...origin, columns },
    state: before ? carried(state, before, table) : state,
    outlines: before ? linkedOutlines : outlines,
  });
}

/** Does what a visitor asked for, which is then a step in the history. */
async function act(origin: Origin, work: () => Promise<void>, what = "opened"): Promise<void> {
  tell("");
  keepsAddress = false;
  await work().catch((error) =>
    tell(`${labelOf(origin)} could not be ${what}: ${plainly(error)}.`),
  );
  address.write(false);
}

function settings(): ViewState {
  const { version, src, columns, ...state } = view.save();
  return state;
}

function showAccount(origin: Origin, table: InputData, isFolded = false): void {
  const isRead = origin.kind === "file" || origin.kind === "url";
  find("#account").hidden = !isRead;
  if (!isRead) return void render(nothing, find("#account"));
  const form = origin.columns?.dates ? undefined : unixFormOf(table);
  const columns = { ...origin.columns, dates: form?.dates, timeUnit: undefined };
  const props = {
    name: labelOf(origin),
    table,
    isFolded,
    onFold: () => showAccount(origin, table, true),
    onColumns: () => act(origin, () => remap({ origin, state: settings() }, table)),
    onDates:
      form &&
      (() =>
        act(origin, () =>
          open({ origin: { ...origin, columns }, state: asDates(settings(), form) }),
        )),
  };
  render(account(props), find("#account"));
}

function describeShown(): void {
  const origin = shown;
  const table = view.input;
  if (!origin || !table) return;
  find("#examples bdi").textContent = labelOf(origin);
  find("#credit").textContent = creditOf(origin);
  find("#streets").hidden = view.metric !== "haversine";
  find("#one-file").hidden = origin.kind === "data" && Boolean(EXAMPLES[origin.name].isLive);
  showAccount(origin, table);
}

/** Opens a file as a link says, or else in the zone that its times were written in. */
function openFile(file: Batch, link?: Link): Promise<void> {
  const columns = link?.origin.kind === "file" ? link.origin.columns : undefined;
  const origin: Origin = { kind: "file", name: file.name, size: file.size };
  files.set(fileKey(file), file.files);
  if (link) awaited = undefined;
  return act(origin, async () => {
    const state = link?.state ?? { timeZone: await writtenZone(file.files[0]) };
    await open({ origin: { ...origin, columns }, state, outlines: link?.outlines });
  });
}

/** A file of another name may be the one that a link waits for, but only the visitor can tell. */
async function receiveFile(file: Batch): Promise<void> {
  const link = awaited;
  const wanted = link?.origin.kind === "file" ? link.origin : undefined;
  if (wanted?.name === file.name) return openFile(file, link);
  await openFile(file);
  if (wanted?.size !== file.size || shown?.name !== file.name) return;
  const offer = { label: "Use the link’s view", act: () => openFile(file, link) };
  tell(`The link is a view of “${wanted.name}”, which is as large as this file.`, offer);
}

/** Shows what the address says, or else the first example and why. */
async function follow(): Promise<void> {
  const url = new URLSearchParams(location.search).get("data");
  const plain: Link = url ? { origin: { kind: "url", name: url }, state: {} } : FIRST;
  tell("");
  awaited = undefined;
  keepsAddress = false;
  try {
    const link = location.hash.length > 1 ? readLink(location.hash) : plain;
    const { origin, state } = link;
    if (origin.kind === "file" && !files.has(fileKey(origin))) {
      awaited = link;
      keepsAddress = true;
      tell(
        `This link is a view of “${origin.name}”, which stayed on the computer that made it. Open that file, and the view will be restored.`,
      );
    } else if (
      JSON.stringify(origin) === JSON.stringify(shown) &&
      origin.kind !== "url" &&
      link.outlines === linkedOutlines &&
      opening === 0 &&
      state.tau !== undefined
    ) {
      const pattern = exampleOf(origin)?.state.pattern ?? "triangle";
      await view.restore({ version: 1, pattern, eps: 0, ...state });
    } else {
      await open({ ...link, state: { ...UNSAID, ...state } });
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

async function browse(): Promise<void> {
  const { chooseExample } = await import("./gallery.ts");
  if (document.querySelector("#gallery")) return;
  const name = await chooseExample(exampleOf(shown) && shown?.name);
  if (!name) return;
  const origin: Origin = { kind: "data", name };
  await act(origin, () => open({ origin, state: EXAMPLES[name].opening ?? {} }));
}

find("#examples").addEventListener("click", () =>
  browse().catch((error) => tell(`The examples could not be shown: ${plainly(error)}.`)),
);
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
acceptFiles(picker, receiveFile, (error) =>
  tell(`The folder could not be opened: ${plainly(error)}.`),
);
find("#notices .close").addEventListener("click", () => tell(""));
view.addEventListener("pointerdown", (event) =>
  address.hold((event.composedPath()[0] as HTMLInputElement).type === "range"),
);
for (const type of ["pointerup", "pointercancel"])
  addEventListener(type, () => address.hold(false));
// Another gap has other notes.
view.addEventListener("ready", () => opening === 0 && describeShown());
view.addEventListener("statechange", () => address.changed());
addEventListener("popstate", follow);
void follow();
