/** The element's look. A constructed sheet needs no leave from a Content-Security-Policy. */
import palette from "../../render/palette.css";
import card from "./card.css";
import frame from "./frame.css";
import panels from "./panels.css";
import charts from "./sheet.css";

let sheet: CSSStyleSheet | undefined;

export function styleSheet(): CSSStyleSheet {
  if (sheet) return sheet;
  sheet = new CSSStyleSheet();
  sheet.replaceSync(palette + frame + panels + charts + card);
  return sheet;
}
