import { Failure } from "../base/failure.ts";
import { AUDIO_FORMATS, SAMPLE_RATE, type Sound } from "./sound.ts";

/**
 * Decodes a sound file with the browser's decoder, so that the player and the command get the same samples. Must be
 * called from a page, since a worker has no Web Audio.
 */
export async function decodeSound(bytes: ArrayBuffer, name: string): Promise<Sound> {
  const decoded = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(bytes).catch(() => {
    throw new Failure(
      `${name} cannot be decoded: it is damaged, or this browser lacks its codec. Save it again as ${AUDIO_FORMATS}.`,
    );
  });
  if (decoded.numberOfChannels > 2)
    throw new Failure(`${name} has ${decoded.numberOfChannels} channels. Mix it down to stereo.`);
  return Array.from({ length: decoded.numberOfChannels }, (_, channel) => decoded.getChannelData(channel).slice());
}
