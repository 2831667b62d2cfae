/** The lesson. Its words are in `www/public/learn/index.html`, and each figure is a step here. */
import { loadEngine } from "../api/modules.ts";
import { start } from "./kit/figure.ts";
import { addNavigation, keepPlace } from "./navigation.ts";
import { Slides } from "./slides.ts";
import { algorithm } from "./steps/algorithm.ts";
import { cells } from "./steps/cells.ts";
import { deltas } from "./steps/deltas.ts";
import { groups } from "./steps/groups.ts";
import { moving } from "./steps/moving.ts";
import { near } from "./steps/near.ts";
import { payoff } from "./steps/payoff.ts";
import { predict } from "./steps/predict.ts";
import { sandbox } from "./steps/sandbox.ts";
import { shapes } from "./steps/shapes.ts";
import { streaming } from "./steps/streaming.ts";
import { together } from "./steps/together.ts";
import { trio } from "./steps/trio.ts";
import { witnesses } from "./steps/witnesses.ts";
import { work } from "./steps/work.ts";

/** The figures that are still to be drawn, by their ids. */
const undrawn = new Map<string, () => unknown>(
  Object.entries({
    payoff,
    near,
    together,
    predict,
    work,
    cells,
    algorithm,
    deltas,
    shapes,
    witnesses,
    streaming,
    groups,
    moving,
    trio,
    sandbox,
  }),
);

/** Draws the figures in a part of the page, so that a slide waits only for its own. */
async function drawFigures(part: Element): Promise<void> {
  await loadEngine();
  const drawing = [...undrawn]
    .filter(([id]) => part.querySelector(`#figure-${id}`))
    .map(([id, draw]) => undrawn.delete(id) && draw());
  await Promise.all(drawing);
  keepPlace();
}

const steps = [...document.querySelectorAll<HTMLElement>("section.step")];
addNavigation(steps);
new Slides(steps, (slide) => start(() => drawFigures(slide ?? document.body))).follow();
