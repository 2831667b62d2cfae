/** Step 1: the real map, with one slider. It comes in its own time, in a place kept for it. */
import { html } from "lit-html";
import type { InputData, PerdureView } from "../../element/index.ts";
import { figure, slider } from "../kit/figure.ts";
import { key } from "../kit/key.ts";

const WORDING = { near: "were born", during: "in the major leagues" };
/** The reader has not met τ yet. */
const STRINGS = {
  noneLasts: "The longest that any {noun} shared is {best}.",
  setTau: "Go back to {tau}",
};
const KEY = [
  { mark: "patch ramp", label: "three players, from fewer years to more" },
  { mark: "line", label: "two players" },
  { label: "○ three from one place" },
];

interface State {
  years: number;
  data?: InputData;
  hasFailed?: boolean;
}

async function fetchPlayers(): Promise<InputData> {
  const [response] = await Promise.all([
    fetch("../data/ballplayers.json"),
    import("../../element/index.ts"),
  ]);
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return response.json();
}

export function payoff(): void {
  const load = () => {
    update({ hasFailed: false });
    fetchPlayers().then(
      (data) => update({ data }),
      () => update({ hasFailed: true }),
    );
  };
  const update = figure<State>("payoff", { years: 14 }, ({ years, data, hasFailed }, update) => {
    // The map has a button of its own that changes the years.
    const follow = ({ target }: { target: PerdureView }) =>
      update({ years: Number.parseFloat(String(target.tau)) });
    const excuse = hasFailed
      ? html`The map could not be loaded. The rest of the lesson does not need it.
          <button type="button" @click=${load}>Try again</button>`
      : "Loading the map…";
    const map = data
      ? html`<perdure-view class="map" panels="status" readout="none" radius="250km" tau="${years}y" .wording=${WORDING} .strings=${STRINGS}
          .data=${data} @statechange=${follow}></perdure-view>`
      : html`<p class="map" role="status">${excuse}</p>`;
    return html`${map}${key(KEY)}
      ${slider("Years together", years, { min: 11, max: 20, step: 0.5 }, (years) => update({ years }))}`;
  });
  load();
}
