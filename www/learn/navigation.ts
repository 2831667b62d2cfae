/** Ways round the whole lesson: its contents, each step's links, and addresses of steps. */
import { html, render } from "lit-html";
import { addressedStep, onAddress } from "./kit/address.ts";

export const titleOf = (section: Element): string => section.querySelector("h2")?.textContent ?? "";

const scrollToAddress = () => document.getElementById(addressedStep())?.scrollIntoView();

let hasReaderMoved = false;

/** Figures push down the step that the address names. A reader who has moved on is left alone. */
export function keepPlace(): void {
  if (!hasReaderMoved) scrollToAddress();
}

export function addNavigation(steps: HTMLElement[]): void {
  const entries = [...document.querySelectorAll("section")].map(
    (section) => html`<li><a href="#${section.id}">${titleOf(section)}</a></li>`,
  );
  render(html`<ul>${entries}</ul>`, document.getElementById("contents") as HTMLElement);
  steps.forEach((step, at) => {
    const links = document.createElement("p");
    links.className = "step-links";
    step.querySelector("h2")?.after(links);
    render(
      html`<a href="#${step.id}" aria-label="Link to step ${at + 1}">Link</a> <a href="?only=${step.id}" aria-label="Project step ${at + 1}">Project</a>`,
      links,
    );
  });
  onAddress(scrollToAddress);
  for (const type of ["wheel", "pointerdown", "keydown"]) {
    addEventListener(type, () => (hasReaderMoved = true), { passive: true, once: true });
  }
}
