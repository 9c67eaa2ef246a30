// Finds what a timeline's titles will leave out: letters that no font has, and files that an SVG links to.

import { quote } from "../base/wording.ts";
import { allScopes } from "../timeline/evaluate/scopes.ts";
import { trapImagesOf } from "../timeline/evaluate/trap-images.ts";
import type { Timeline } from "../timeline/model/timeline.ts";
import { isText, type TextImage } from "../values/image.ts";
import { familiesOf, type TitleAssets } from "./assets.ts";
import { type Context, newContext } from "./canvas.ts";

/** Characters that are meant to leave no ink. U+2800 is the blank Braille pattern. */
const INVISIBLE = /[\s\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}\u2800]/u;
/** A code point that is never assigned, so it is drawn as the glyph for a missing letter. */
const NEVER_ASSIGNED = "\u{10ffff}";
const PROBE_EM = 16;
const MAX_NAMED = 12;

let probe: Context | undefined;
/** By the font families and the letter. The studio asks again at every edit. */
const knownMissing = new Map<string, boolean>();

/** The alpha of each pixel of a letter. */
function inkOf(letter: string, families: string): Uint8ClampedArray {
  const side = 3 * PROBE_EM;
  probe ??= newContext({ width: side, height: side });
  probe.font = `${PROBE_EM}px ${families}`;
  probe.clearRect(0, 0, side, side);
  probe.fillText(letter, PROBE_EM, 2 * PROBE_EM);
  return probe.getImageData(0, 0, side, side).data.filter((_, at) => at % 4 === 3);
}

/** No browser tells which font a letter comes from, so the letter is drawn and looked at. */
function isMissing(letter: string, families: string): boolean {
  const key = `${families} ${letter}`;
  if (!knownMissing.has(key)) {
    const ink = inkOf(letter, families);
    const isBlank = ink.every((alpha) => alpha === 0);
    knownMissing.set(key, isBlank || inkOf(NEVER_ASSIGNED, families).every((alpha, at) => alpha === ink[at]));
  }
  return knownMissing.get(key) === true;
}

/** The code point is given too, since the terminal or the page that shows the warning lacks the letter as well. */
function nameOf(letter: string): string {
  return `${letter} (U+${letter.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")})`;
}

function missingLettersWarning(text: string, families: string, owner: string): string[] {
  const letters = [...new Set(text.normalize())].filter((letter) => letter > "~" && !INVISIBLE.test(letter));
  const missing = letters.filter((letter) => isMissing(letter, families));
  if (missing.length === 0) return [];
  const more = missing.length > MAX_NAMED ? ` and ${missing.length - MAX_NAMED} more` : "";
  const named = missing.slice(0, MAX_NAMED).map(nameOf).join(", ") + more;
  return [`No font here has ${named}, in the ${owner} ${quote(text)}. Give the ${owner} a "font" that does.`];
}

/** Call this after `loadTitleAssets`, on the same thread. */
export function titleWarnings(timeline: Timeline, assets: TitleAssets): string[] {
  const contents = allScopes(timeline).flatMap(({ titles }) => titles.map(({ content }) => content));
  const trapContents = trapImagesOf(timeline).flatMap((image): (TextImage | { image: string })[] => {
    if (isText(image)) return [image];
    return typeof image === "string" ? [{ image }] : [];
  });
  const warnings = [...contents, ...trapContents].flatMap((content, index) => {
    const owner = index < contents.length ? "title" : "trap's text";
    if ("text" in content) return missingLettersWarning(content.text, familiesOf(content.font, assets), owner);
    const image = assets.images.get(content.image);
    const links = image && "links" in image ? image.links.slice(0, MAX_NAMED).map(quote).join(", ") : "";
    return links ? [`${content.image} links to ${links}, which is left out. Embed it in the SVG.`] : [];
  });
  return [...new Set(warnings)];
}
