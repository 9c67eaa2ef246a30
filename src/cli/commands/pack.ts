import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Command } from "commander";
import type { Packed } from "../../library/packed.ts";
import { allScopes } from "../../timeline/evaluate/scopes.ts";
import { assetsOf, isTextAsset } from "../../timeline/format/assets.ts";
import { unpackEmbedded } from "../../timeline/format/embedded.ts";
import { readTimeline } from "../../timeline/format/read.ts";
import type { Timeline } from "../../timeline/model/timeline.ts";
import { formatOf } from "../options.ts";
import { writeWhole } from "../output/file.ts";
import { PACKAGE_ROOT } from "../paths.ts";
import { embeddedOf, locateTimeline, mediaOf, openTimeline } from "../timeline-file.ts";

/** It can reach no network. The CPU engine makes functions of its shaders. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; style-src 'unsafe-inline'; font-src data:; img-src data:";
const STYLE = `html,body,canvas{margin:0;width:100%;height:100%;display:block;overflow:hidden;background:#000;cursor:none}
p{position:fixed;inset:0;margin:0;display:grid;place-items:center;background:#000a;color:#fff;font:20px system-ui,sans-serif;cursor:pointer}p:empty{display:none}`;
const UNPACKER = `const [packed,player]=[...document.querySelectorAll("script[type=gzip]")].map(({text})=>new Response(new Blob([Uint8Array.from(atob(text),c=>c.charCodeAt(0))]).stream().pipeThrough(new DecompressionStream("gzip"))));
Promise.all([packed.json(),player.text()]).then(([show,text])=>{window.packed=show;document.body.append(Object.assign(document.createElement("script"),{text}))})`;

/** In base 64, which has no character that means anything in a page. */
const part = (text: string): string =>
  `<script type="gzip">${gzipSync(text, { level: 9 }).toString("base64")}</script>`;

/** The letters that need each part of the bundled font. */
const FONT_PARTS = {
  latin: /./s,
  "latin-ext": /[\u0100-\u03ff\u1d00-\u1fff\u2020\u20a0-\u20ab\u20ad-\u2113\u2c60-\ua7ff]/,
  cyrillic: /[\u0301\u0400-\u052f\u2116]/,
};

const built = (name: string): Promise<Buffer> => readFile(join(PACKAGE_ROOT, "dist", "packed", name));

async function fontsFor(timeline: Timeline): Promise<Packed["fonts"]> {
  const words = allScopes(timeline)
    .flatMap(({ titles }) => titles.map(({ content }) => ("text" in content ? content.text : "")))
    .join("");
  const fonts: Record<string, string> = {};
  for (const [name, letters] of Object.entries(FONT_PARTS))
    if (letters.test(words))
      fonts[name] = `data:font/woff2;base64,${(await built(`${name}.woff2`)).toString("base64")}`;
  return fonts;
}

async function pack(file: string, { output }: { output: string }): Promise<void> {
  formatOf(output, ["html", "htm"]);
  const opened = await openTimeline(file);
  const media = await mediaOf(opened.timeline, file);
  // As a picture carries it, with no path of this machine. Its files keep their order under their new names.
  const { text, files } = unpackEmbedded(embeddedOf(opened));
  const written = new Map([...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));
  const [before, after] = [opened.timeline, readTimeline(text, file, written)].map((timeline) =>
    assetsOf(timeline).filter(({ kind }) => !isTextAsset(kind)),
  );
  const moved = (after ?? []).map(
    ({ path }, index) => [path, media.get(before?.[index]?.path ?? "") ?? new Uint8Array()] as const,
  );
  const packed: Packed = {
    name: basename(file),
    text,
    files: [...files, ...moved].map(([path, bytes]) => [path, Buffer.from(bytes).toString("base64")]),
    fonts: await fontsFor(opened.timeline),
  };
  const player = await built("player.js");
  const notices = String(await built("THIRD-PARTY-NOTICES.txt"));
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Escapement</title><link rel="icon" href="data:,"><style>${STYLE}</style><canvas></canvas><p role="status"></p>
${part(JSON.stringify(packed))}
${part(`/*\n${notices.replaceAll("*/", "* /")}*/\n${player}`)}
<script>${UNPACKER}</script>
`;
  await writeWhole(output, (write) => write(Buffer.from(page), 0));
  console.error(`Wrote ${output}: ${Math.round(page.length / 1000)} kB.`);
}

export function packCommand(): Command {
  return new Command("pack")
    .description("write one HTML file that plays a timeline, offline")
    .argument("<file>", "a timeline", locateTimeline)
    .requiredOption("-o, --output <path>", "show.html")
    .action(pack);
}
