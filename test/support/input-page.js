// The decoders of sound and of title assets, for tests that give them many files.
import { decodeSound } from "../../src/audio/decode.ts";
import { loadSvg } from "../../src/titles/svg.ts";

const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

window.decodeSound = async (base64) =>
  (await decodeSound(bytesOf(base64).buffer, "sound")).map((channel) => Array.from(channel));

window.drawSvg = async (base64) => {
  const image = await loadSvg(bytesOf(base64), "image");
  image.rasterOf({ size: { width: 8, height: 8 }, matrix: [8, 0, 0, 8, 0, 0] });
};
