/** The engine in a worker, with no element: its deltas keep a deck.gl layer up to date. */
import { Deck } from "@deck.gl/core";
import { SolidPolygonLayer } from "@deck.gl/layers";
import { createGraph, readTable } from "perdure/worker";

const table = await readTable(await (await fetch("/stays.csv")).blob());
const view = await (await createGraph(table)).view({ radius: 50 });
const triangles = new Map<string, number[]>();

const slider = document.querySelector("input") as HTMLInputElement;
const deck = new Deck({
  parent: document.getElementById("map") as HTMLDivElement,
  initialViewState: { longitude: -0.1646, latitude: 51.5074, zoom: 16 },
  controller: true,
});

async function update(): Promise<void> {
  const { added, removed } = await view.update({ tau: slider.valueAsNumber * 60_000 });
  for (const { members } of removed) triangles.delete(String(members));
  for (const { members } of added) {
    triangles.set(
      String(members),
      members.flatMap((row) => [...table.coords.subarray(2 * row, 2 * row + 2)]),
    );
  }
  const layer = new SolidPolygonLayer<number[]>({
    id: "triangles",
    data: [...triangles.values()],
    positionFormat: "XY",
    getPolygon: (corners) => corners,
    getFillColor: [31, 111, 194, 50],
  });
  deck.setProps({ layers: [layer] });
  (document.querySelector("output") as HTMLOutputElement).value = `${triangles.size} trios`;
}

slider.addEventListener("input", update);
await update();
