/** Links to each step, and `?only=STEP`, which shows one step alone and large. */
import { html, nothing, render } from "lit-html";

export function arrangeSteps(): void {
  const steps = [...document.querySelectorAll<HTMLElement>("section.step")];
  const only = steps.find(({ id }) => id === new URLSearchParams(location.search).get("only"));
  document.documentElement.classList.toggle("projected", only !== undefined);
  only?.classList.add("only");
  steps.forEach((step, at) => {
    const links = document.createElement("p");
    const title = step.querySelector("h2");
    const turn = (to: HTMLElement | undefined, text: string) =>
      to ? html`<a href="?only=${to.id}">${text}</a>` : nothing;
    links.className = "step-links";
    title?.after(links);
    render(
      only
        ? html`${turn(steps[at - 1], "Previous")} ${turn(steps[at + 1], "Next")} <a href="./#${step.id}">Whole lesson</a>`
        : html`<a href="#${step.id}" aria-label="Link to step ${at + 1}">Link</a> <a href="?only=${step.id}" aria-label="Project step ${at + 1}">Project</a>`,
      links,
    );
  });
}
