// The decoders of sound and of title assets, for tests that give them many files.
import { decodeSound } from "../../src/audio/decode.ts";

const bytesOf = (base64) => Uint8Array.from(atob(base64), (character) => character.charCodeAt(0));

window.decodeSound = async (base64) =>
  (await decodeSound(bytesOf(base64).buffer, "sound")).map((channel) => Array.from(channel));
