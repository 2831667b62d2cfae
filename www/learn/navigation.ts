/** Ways round the whole lesson: its contents, each step's links, and addresses of steps. */
import { html, render } from "lit-html";

export const titleOf = (section: Element): string => section.querySelector("h2")?.textContent ?? "";

/** A fragment is a section's id, which a figure's state may follow, or a scene for the sandbox. */
export function scrollToAddress(): void {
  const id = location.hash.includes("=") ? "sandbox" : location.hash.slice(1).split("-")[0];
  document.getElementById(id)?.scrollIntoView();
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
  addEventListener("hashchange", scrollToAddress);
}
