/** The pages to print: `sheet.html`, of questions, and `key.html`, with every answer. */
import { html, render } from "lit-html";
import { loadEngine } from "../../api/modules.ts";
import type { Exercise } from "../kit/exercise.ts";
import { start } from "../kit/figure.ts";
import { EXERCISE as algorithm } from "../steps/algorithm.ts";
import { EXERCISE as cells } from "../steps/cells.ts";
import { EXERCISE as deltas } from "../steps/deltas.ts";
import { EXERCISE as groups } from "../steps/groups.ts";
import { EXERCISE as moving } from "../steps/moving.ts";
import { EXERCISE as near } from "../steps/near.ts";
import { EXERCISE as predict } from "../steps/predict.ts";
import { EXERCISE as sandbox } from "../steps/sandbox.ts";
import { EXERCISE as together } from "../steps/together.ts";
import { EXERCISE as trio } from "../steps/trio.ts";
import { EXERCISE as witnesses } from "../steps/witnesses.ts";
import { type Part, parts } from "./questions.ts";

const ON_SCREEN: { step: number; id: string; exercise: Exercise }[] = [
  { step: 2, id: "near", exercise: near },
  { step: 3, id: "together", exercise: together },
  { step: 4, id: "predict", exercise: predict },
  { step: 6, id: "cells", exercise: cells },
  { step: 7, id: "algorithm", exercise: algorithm },
  { step: 8, id: "deltas", exercise: deltas },
  { step: 9, id: "shapes", exercise: witnesses },
  { step: 11, id: "groups", exercise: groups },
  { step: 12, id: "moving", exercise: moving },
  { step: 13, id: "trio", exercise: trio },
  { step: 14, id: "sandbox", exercise: sandbox },
];

/** The questions are numbered straight through the parts. */
function sheet(all: Part[]): unknown {
  const numbered = all.flatMap(({ questions }) => questions);
  return all.map(
    ({
      title,
      picture,
      questions,
    }) => html`<section><h2>${title}</h2>${picture && html`<figure>${picture}</figure>`}
      <ol start=${numbered.indexOf(questions[0]) + 1}>${questions.map(({ text }) => html`<li class="question">${text}</li>`)}</ol></section>`,
  );
}

function key(all: Part[]): unknown {
  const solved = ({ step, id, exercise }: (typeof ON_SCREEN)[number]) =>
    html`<dt><a href="./#${id}">Step ${step}</a>. ${exercise.task}</dt><dd>${exercise.answer}</dd>`;
  return html`<h2>The lesson’s exercises</h2><dl>${ON_SCREEN.map(solved)}</dl>
    <h2>The printed sheet</h2><ol>${all.flatMap(({ questions }) => questions).map(({ answer }) => html`<li>${answer}</li>`)}</ol>`;
}

document.getElementById("print")?.addEventListener("click", () => print());
void start(async () => {
  await loadEngine();
  for (const [id, write] of Object.entries({ sheet, key })) {
    const place = document.getElementById(id);
    if (place) render(write(parts()), place);
  }
});
