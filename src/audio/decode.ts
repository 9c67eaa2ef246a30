import { Failure } from "../base/failure.ts";
import { aiffAsWav } from "./aiff.ts";
import { tagAt } from "./chunks.ts";
import { channelMaskOf, downmix } from "./downmix.ts";
import { AUDIO_FORMATS, SAMPLE_RATE, type Sound } from "./sound.ts";

const decodeInBrowser = (file: ArrayBuffer): Promise<AudioBuffer> =>
  new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(file);

/** Fetches Escapement's own Ogg decoder only if the browser's fails. */
async function decodeOgg(file: ArrayBuffer): Promise<AudioBuffer> {
  try {
    // The browser takes the buffer away, even when it fails.
    return await decodeInBrowser(file.slice(0));
  } catch {
    const { oggAsWav } = await import("./ogg.ts");
    return decodeInBrowser(await oggAsWav(file));
  }
}

/**
 * Decodes a sound file with the browser's decoder, so that the player and the command get the same samples. Must be
 * called from a page, since a worker has no Web Audio.
 */
export async function decodeSound(file: ArrayBuffer, name: string): Promise<Sound> {
  if (!globalThis.OfflineAudioContext)
    throw new Failure(`${name} cannot be decoded: Web Audio is turned off in this browser, as it is in Lockdown Mode.`);
  const channelMask = channelMaskOf(file);
  const bytes = aiffAsWav(file, name);
  const decode = tagAt(new DataView(bytes), 0) === "OggS" ? decodeOgg : decodeInBrowser;
  const decoded = await decode(bytes).catch(() => {
    throw new Failure(
      `${name} cannot be decoded: it is damaged, or this browser lacks its codec. Save it again as ${AUDIO_FORMATS}.`,
    );
  });
  const channels = Array.from({ length: decoded.numberOfChannels }, (_, index) =>
    decoded.getChannelData(index).slice(),
  );
  return downmix(channels, channelMask);
}
