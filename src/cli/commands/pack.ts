import { readFile } from "node:fs/promises";
import { basename, join } from "node:path";
import { gzipSync } from "node:zlib";
import { Command } from "commander";
import type { Packed } from "../../library/packed.ts";
import { assetsOf, isWritten } from "../../timeline/assets.ts";
import { unpackCarried } from "../../timeline/carried.ts";
import { readTimeline } from "../../timeline/read.ts";
import { formatOf } from "../options.ts";
import { writeWhole } from "../output/file.ts";
import { PACKAGE_ROOT } from "../paths.ts";
import { carriedOf, locateTimeline, mediaOf, openTimeline } from "../timeline-file.ts";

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

async function pack(file: string, { output }: { output: string }): Promise<void> {
  formatOf(output, ["html", "htm"]);
  const opened = await openTimeline(file);
  const media = await mediaOf(opened.timeline, file);
  // As a picture carries it, with no path of this machine. Its files keep their order under their new names.
  const { text, files } = unpackCarried(carriedOf(opened));
  const written = new Map([...files].map(([path, bytes]) => [path, Buffer.from(bytes).toString()]));
  const [before, after] = [opened.timeline, readTimeline(text, file, written)].map((timeline) =>
    assetsOf(timeline).filter(({ kind }) => !isWritten(kind)),
  );
  const moved = (after ?? []).map(
    ({ path }, index) => [path, media.get(before?.[index]?.path ?? "") ?? new Uint8Array()] as const,
  );
  const packed: Packed = {
    name: basename(file),
    text,
    files: [...files, ...moved].map(([path, bytes]) => [path, Buffer.from(bytes).toString("base64")]),
  };
  const [player, notices] = await Promise.all(
    ["player.js", "THIRD-PARTY-NOTICES.txt"].map((name) =>
      readFile(join(PACKAGE_ROOT, "dist", "packed", name), "utf8"),
    ),
  );
  const page = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Escapement</title><link rel="icon" href="data:,"><style>${STYLE}</style><canvas></canvas><p role="status"></p>
${part(JSON.stringify(packed))}
${part(`/*\n${notices?.replaceAll("*/", "* /")}*/\n${player}`)}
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
