import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Command } from "commander";
import { compress } from "lzma1";
import type { PackedShow } from "../../library/packed-show.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import { trapImagesOf } from "../../timeline/evaluate/trap-images.ts";
import { assetsOf, isTextAsset } from "../../timeline/format/assets.ts";
import { unpackEmbedded } from "../../timeline/format/embedded.ts";
import { readTimeline } from "../../timeline/format/read.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { isText } from "../../values/image.ts";
import { FROM_BASE_85, toBase85 } from "../base85.ts";
import { extensionOf } from "../options.ts";
import { writeAtomically } from "../output/file.ts";
import { PACKAGE_ROOT } from "../paths.ts";
import { loadMedia, locateTimeline, openTimeline, textToEmbed } from "../timeline-file.ts";

/** The page can reach no network. It needs 'unsafe-eval' because the CPU engine compiles shaders to functions. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; font-src data:; img-src data:; media-src blob:";
const STYLE = `html,body,canvas{margin:0;width:100%;height:100%;display:block;overflow:hidden;background:#000;cursor:none}
p{position:fixed;inset:0;margin:0;display:grid;place-items:center;background:#000a;color:#fff;font:20px system-ui,sans-serif;cursor:pointer}p:empty{display:none}`;
/** The only script that is not compressed. It inflates the show and the other scripts, and runs those. */
const UNPACKER = `if(!window.DecompressionStream)document.querySelector("p").append("This browser is too old. Use Safari 16.4, Firefox 115, Chrome 111 or later.");
else{const fromBase85=${FROM_BASE_85};
window.bytesOf=({text,dataset:{bytes}})=>bytes?fromBase85(text,+bytes):Uint8Array.from(atob(text),c=>c.charCodeAt(0));
const [packed,...scripts]=[...document.querySelectorAll("script[type=gzip]")].map(element=>new Response(new Blob([bytesOf(element)]).stream().pipeThrough(new DecompressionStream("gzip"))));
Promise.all([packed.json(),...scripts.map(s=>s.text())]).then(([show,...texts])=>{window.packed=show;for(const text of texts)document.body.append(Object.assign(document.createElement("script"),{text}))})}`;

/** An element that holds compressed text in base 64, which has no character that means anything in HTML. */
const gzipElement = (text: string): string =>
  `<script type="gzip">${gzipSync(text, { level: 9 }).toString("base64")}</script>`;

/** The characters that need each part of the bundled font. */
const FONT_PARTS = {
  latin: /./s,
  "latin-ext": /[\u0100-\u03ff\u1d00-\u1fff\u2020\u20a0-\u20ab\u20ad-\u2113\u2c60-\ua7ff]/,
  cyrillic: /[\u0301\u0400-\u052f\u2116]/,
};

const readBuiltFile = (name: string): Promise<Buffer> => readFile(join(PACKAGE_ROOT, "dist", "packed", name));

const base85Element = (type: "gzip" | "lzma", bytes: Uint8Array): string =>
  `<script type="${type}" data-bytes="${bytes.length}">${toBase85(bytes)}</script>`;

/** One of the built scripts, after the licences of what is in it. */
async function withNotices(script: string, notices: string): Promise<Buffer> {
  const comment = String(await readBuiltFile(notices)).replaceAll("*/", "* /");
  return Buffer.from(`/*\n${comment}*/\n${await readBuiltFile(script)}`);
}

/** The mode of lzma1 with a dictionary of 1 MB, which holds the whole player. */
const LZMA_MODE = 4;

/** The elements with the page's scripts, in the order in which they run. */
async function scriptElements(needsOggDecoder: boolean): Promise<string> {
  const decoders = needsOggDecoder ? [await withNotices("ogg-decoder.js", "OGG-DECODER-NOTICES.txt")] : [];
  const gzipped = [...decoders, await readBuiltFile("unpack-player.js")];
  const player = await withNotices("player.js", "THIRD-PARTY-NOTICES.txt");
  return [
    ...gzipped.map((script) => base85Element("gzip", gzipSync(script, { level: 9 }))),
    base85Element("lzma", compress(player, LZMA_MODE)),
  ].join("\n");
}

/** Only the parts of the bundled font that the timeline's titles and traps need. */
async function fontsFor(timeline: Timeline): Promise<PackedShow["fonts"]> {
  const titleText = allScopes(timeline)
    .flatMap(({ titles }) => titles.map(({ content }) => ("text" in content ? content.text : "")))
    .concat(trapImagesOf(timeline).map((image) => (isText(image) ? image.text : "")))
    .join("");
  const fonts: Record<string, string> = {};
  for (const [name, characters] of Object.entries(FONT_PARTS))
    if (characters.test(titleText))
      fonts[name] = `data:font/woff2;base64,${(await readBuiltFile(`${name}.woff2`)).toString("base64")}`;
  return fonts;
}

const mediaPathsOf = (timeline: Timeline): string[] =>
  assetsOf(timeline)
    .filter(({ kind }) => !isTextAsset(kind))
    .map(({ path }) => path);

/** The timeline is packed as it would be embedded in a picture, so that no path of this machine gets into the page. */
async function packShow(file: string): Promise<PackedShow> {
  const opened = await openTimeline(file);
  const media = await loadMedia(opened.timeline, file);
  const { text, files: textFiles } = unpackEmbedded(textToEmbed(opened));
  const included = new Map([...textFiles].map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));
  // Embedding may rename the media files, but keeps their order.
  const oldPaths = mediaPathsOf(opened.timeline);
  const newPaths = mediaPathsOf(readTimeline(text, file, included));
  const mediaFiles = newPaths.map(
    (path, index) => [path, media.get(oldPaths[index] ?? "") ?? new Uint8Array()] as const,
  );
  return {
    name: basename(file),
    text,
    files: [...textFiles, ...mediaFiles].map(([path, bytes]) => [path, Buffer.from(bytes).toString("base64")]),
    fonts: await fontsFor(opened.timeline),
  };
}

const isOgg = (base64: string): boolean => atob(base64.slice(0, 8)).startsWith("OggS");

async function pack(file: string, { output }: { output: string }): Promise<void> {
  extensionOf(output, ["html", "htm"]);
  const packed = await packShow(file);
  const hasOgg = packed.files.some(([, base64]) => isOgg(base64));
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Escapement</title><link rel="icon" href="data:,"><style>${STYLE}</style><canvas></canvas><p role="status"></p>
${gzipElement(JSON.stringify(packed))}
${await scriptElements(hasOgg)}
<script>${UNPACKER}</script>
`;
  await writeAtomically(output, (write) => write(Buffer.from(page), 0));
  console.error(`Wrote ${output}: ${Math.round(page.length / 1000)} kB.`);
}

export function packCommand(): Command {
  return new Command("pack")
    .description("write one HTML file that plays a timeline, offline")
    .argument("<file>", "a timeline", locateTimeline)
    .requiredOption("-o, --output <path>", "show.html")
    .action(pack);
}
