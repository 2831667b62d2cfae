/** The fragment of the address, which names a step, and may carry a state of its figure. */

/** Calls `follow` now, and whenever a link is opened, even one that the address already has. */
export function onAddress(follow: () => void): void {
  addEventListener("hashchange", follow);
  addEventListener("popstate", follow);
  follow();
}

/** The id of the step that the address names. A scene's link is for the sandbox. */
export const addressedStep = (): string =>
  location.hash.includes("=") ? "sandbox" : location.hash.slice(1).split("-")[0];

/** Drops a state that the figure has left, so that opening its link again is a change. */
export function leaveLink(step: string): void {
  if (addressedStep() === step && location.hash !== `#${step}`)
    history.replaceState(null, "", `#${step}`);
}

/** Puts a fragment in the address, copies that if it may, and says which it did. */
export async function copyLink(fragment: string): Promise<string> {
  history.replaceState(null, "", fragment);
  const isCopied = await navigator.clipboard?.writeText(location.href).then(
    () => true,
    () => false,
  );
  return isCopied ? "The link is copied." : "The link is in the address bar.";
}
