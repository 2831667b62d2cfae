/** Step 1: the real map, with one slider. */
import { html } from "lit-html";
import "../../element/index.ts";
import { figure, slider } from "../kit/figure.ts";

export async function payoff(): Promise<void> {
  const wording = { near: "were born", during: "in the major leagues" };
  const data = await (await fetch("../data/ballplayers.json")).json();
  figure(
    "payoff",
    { years: 14 },
    ({ years }, update) => html`
    <perdure-view panels="status" radius="250km" tau="${years}y" .wording=${wording} .data=${data}></perdure-view>
    ${slider("Years together", years, { min: 11, max: 20, step: 0.5 }, (years) => update({ years }))}`,
  );
}
