/** Step 3: lifespans, their common part, tau and the anchor. */
import { html } from "lit-html";
import { type Dot, dot, letter } from "../../app/link.ts";
import { results } from "../engine.ts";
import { exercise, figure, reading, slider } from "../kit/figure.ts";
import { lives } from "../kit/lives.ts";

const DOTS: Dot[] = [dot(0, 0, 1, 14), dot(0, 0, 3, 19), dot(0, 0, 6, 17)];

export function together(): void {
  figure("together", { dots: DOTS, tau: 5 }, ({ dots, tau }, update) => {
    const [trio] = results(dots, { radius: 1, tau: 0 });
    const passes = results(dots, { radius: 1, tau }).length > 0;
    const anchor = trio && letter(trio.members[0]);
    const words = trio
      ? html`All three are alive from ${trio.start} to ${trio.end}. That is <b>${trio.durability}</b>, so the triangle <b>${passes ? "is kept" : "is dropped"}</b>.`
      : html`The three are never alive at once, so the triangle <b>is dropped</b>.`;
    return html`${lives(dots, { common: trio, look: (row) => (row === trio?.members[0] ? "anchor" : ""), note: (row) => (row === trio?.members[0] ? "anchor" : ""), onChange: (dots) => update({ dots }) })}
      ${slider("Keep if together for", tau, { max: 20 }, (tau) => update({ tau }))}
      ${reading(words)}
      ${exercise("Make B the anchor, with the three together for exactly 5.", () => ({
        isRight: anchor === "B" && trio.durability === 5,
        why: trio
          ? `The anchor is ${anchor}, and they are together for ${trio.durability}.`
          : "They are never together.",
      }))}`;
  });
}
