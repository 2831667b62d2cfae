/** Saves the data and the view as one HTML file that carries the element and its engine. */
import { readTable } from "../api/worker.ts";
import type {
  InputData,
  OutlineSource,
  PerdureView,
  SavedView,
  ViewState,
  Wording,
} from "../element/index.ts";
import { type Content, offerFile } from "./files.ts";
import { pack, sizeOf } from "./packed.ts";

/** What such a file holds besides its points and its code. */
export interface Saved {
  version: 1;
  view: SavedView;
  wording: Wording | undefined;
  outlines?: OutlineSource;
  title: string;
  credit: string;
  /** The files that load on demand, as `data:` URLs. */
  assets: Record<string, string>;
}

const ASSETS = {
  engine: "engine.wasm",
  contacts: "contacts.wasm",
  whole: "whole.wasm",
  table: "table.wasm",
  thread: "thread.js",
};
const MAPS = { coarseMap: "countries-110m.json", fineMap: "countries-50m.json" };
/** JSON longer than this would be too long for a string. */
const MOST_NUMBERS = 15_000_000;

async function fetchOwn(name: string): Promise<Blob> {
  const response = await fetch(new URL(name, import.meta.url));
  if (!response.ok) throw new Error(`${name} could not be loaded`);
  return response.blob();
}

async function dataUrl(name: string): Promise<string> {
  const reader = new FileReader();
  const type = name.endsWith(".js") ? "text/javascript" : "application/octet-stream";
  reader.readAsDataURL(new Blob([await fetchOwn(name)], { type }));
  await new Promise((resolve) => reader.addEventListener("loadend", resolve));
  return reader.result as string;
}

/** Outlines that cannot be had are not on screen either, and are left out. */
async function wholeOutlines(given: PerdureView["outlines"]): Promise<OutlineSource | undefined> {
  if (typeof given !== "string") return given ?? undefined;
  return fetch(given)
    .then((response) => (response.ok ? response.json() : undefined))
    .catch(() => undefined);
}

/** Users' text cannot end the element that holds it. */
const jsonElement = (id: string, json: string) =>
  `<script type="application/json" id="${id}">${json.replaceAll("<", "\\u003c")}</script>`;

/** Only the columns that the view needs are given away. */
function columnsUsedBy(state: ViewState, { kind, header = [], columns }: InputData): string[] {
  const tests = [state.where, state.with, state.between].flat(2);
  const tested = tests.map((test) => test?.replace(/[=!<>].*/s, "").replaceAll('"', ""));
  const used = [...tested, state.colorBy, state.by]
    .flatMap((name) => (name && name !== "id" ? [name, ...name.split("+")] : []))
    .map((name) => name.trim().toLowerCase());
  const roles = Object.values(columns ?? {}).flat();
  // An attribute of a contact's entities lies in two columns, such as `class_a` and `class_b`. In a
  // file with no header it is called `category`.
  const holds = (column: string, name: string) =>
    kind === "contacts"
      ? column.includes(name === "category" && /^column \d/.test(column) ? "column" : name)
      : column === name;
  const offered = kind === "contacts" ? header.filter((column) => !roles.includes(column)) : header;
  return offered.filter((column) => used.some((name) => holds(column.toLowerCase(), name)));
}

export async function saveOneFile(
  view: PerdureView,
  title: string,
  credit: string,
  content: (() => Promise<Content>) | undefined,
): Promise<void> {
  const { src: _, columns, ...state } = view.save();
  const { input: table, wording } = view;
  if (!table) return;
  if (sizeOf(table) > MOST_NUMBERS) {
    throw new Error(
      `the data has more than the limit of ${MOST_NUMBERS.toLocaleString("en")} numbers for one file`,
    );
  }
  const keep = columnsUsedBy(state, table);
  const kept =
    keep.length > 0 && content
      ? (await readTable(await content(), { ...columns, keep })).kept
      : table.kept;
  const maps = "times" in table ? { ...MAPS, coasts: "land-10m.json" } : MAPS;
  const names = Object.entries({ ...ASSETS, ...(state.metric === "haversine" && maps) });
  const assets = Object.fromEntries(
    await Promise.all(names.map(async ([key, name]) => [key, await dataUrl(name)])),
  );
  const outlines = await wholeOutlines(view.outlines);
  const saved: Saved = { version: 1, view: state, wording, outlines, title, credit, assets };
  offerFile(
    "perdure.html",
    "text/html",
    '<!doctype html><html lang="en"><meta charset="utf-8"><title>Perdure</title>',
    '<meta name="viewport" content="width=device-width, initial-scale=1"><body>',
    jsonElement("saved", JSON.stringify(saved)),
    jsonElement("points", pack({ ...table, kept })),
    `<script src="${await dataUrl("offline.js")}"></script>`,
  );
}
