// Runs the player of a packed show. The player is compressed with LZMA, which takes a seventh less room than gzip.
import { decompress } from "lzma1";

/** Defined by the page's first script; see src/cli/commands/pack.ts. */
declare function bytesOf(element: Element | null): Uint8Array;

const text = new TextDecoder().decode(decompress(bytesOf(document.querySelector("script[type=lzma]"))));
document.body.append(Object.assign(document.createElement("script"), { text }));
