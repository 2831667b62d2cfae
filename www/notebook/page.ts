/** The script of a page that Python wrote. Its parcel is JSON, with bytes in Base64. */
import { fill, type Parcel } from "./mount.ts";

function revive(_: string, value: unknown): unknown {
  const base64 = (value as { base64?: unknown } | null)?.base64;
  if (typeof base64 !== "string") return value;
  const letters = atob(base64);
  return new Uint8Array(letters.length).map((_, at) => letters.charCodeAt(at));
}

const parcel: Parcel = JSON.parse(document.getElementById("parcel")?.textContent ?? "", revive);
const view = document.body.appendChild(document.createElement("perdure-view"));
view.style.height = "100dvh";
void fill(view, parcel);
