/** A task under a figure, and the verdict on the figure as it stands. */
import { html, type TemplateResult } from "lit-html";
import { live } from "lit-html/directives/live.js";

export interface Exercise {
  task: string;
  /** A model answer, for the teacher's key. */
  answer: string;
}

/** Whether the answer is right, and why. */
export interface Verdict {
  isRight: boolean;
  why: string;
}

/** Drawing the figure again wipes the verdict, so none outlives the state that it judged. */
export function exercise({ task }: Exercise, check: () => Verdict): TemplateResult {
  const judge = ({ currentTarget }: Event) => {
    const { isRight, why } = check();
    const verdict = (currentTarget as Element).nextElementSibling as HTMLElement;
    verdict.textContent = `${isRight ? "Right." : "Not yet."} ${why}`;
    verdict.className = isRight ? "right" : "wrong";
  };
  return html`<div class="exercise"><p><b>Try it.</b> ${task}</p><button type="button" @click=${judge}>Check</button>
    <p role="status" .textContent=${live("")} .className=${live("")}></p></div>`;
}
