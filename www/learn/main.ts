/** The lesson. Its words are in `www/public/learn/index.html`, and each figure is a step here. */
import { loadEngine } from "../api/engine.ts";
import { messageOf } from "../api/error.ts";
import { arrangeSteps } from "./projection.ts";
import { algorithm } from "./steps/algorithm.ts";
import { cells } from "./steps/cells.ts";
import { deltas } from "./steps/deltas.ts";
import { near } from "./steps/near.ts";
import { payoff } from "./steps/payoff.ts";
import { predict } from "./steps/predict.ts";
import { sandbox } from "./steps/sandbox.ts";
import { shapes, witnesses } from "./steps/shapes.ts";
import { streaming } from "./steps/streaming.ts";
import { together } from "./steps/together.ts";
import { work } from "./steps/work.ts";

async function drawFigures(): Promise<void> {
  await loadEngine();
  for (const draw of [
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
    sandbox,
  ])
    await draw();
  // The figures have pushed down the step that the address names.
  document.getElementById(location.hash.slice(1))?.scrollIntoView();
}

arrangeSteps();
Promise.all([drawFigures(), payoff()]).then(
  () => document.body.toggleAttribute("data-ready"),
  (error) => {
    (document.getElementById("problem") as HTMLElement).textContent =
      `The figures could not be drawn: ${messageOf(error)}.`;
  },
);
