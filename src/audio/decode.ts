import { Failure } from "../base/failure.ts";
import { aiffAsWav } from "./aiff.ts";
import { channelMaskOf, downmix } from "./downmix.ts";
import { AUDIO_FORMATS, SAMPLE_RATE, type Sound } from "./sound.ts";

/**
 * Decodes a sound file with the browser's decoder, so that the player and the command get the same samples. Must be
 * called from a page, since a worker has no Web Audio.
 */
export async function decodeSound(file: ArrayBuffer, name: string): Promise<Sound> {
  const channelMask = channelMaskOf(file);
  const bytes = aiffAsWav(file, name);
  const decoded = await new OfflineAudioContext(1, 1, SAMPLE_RATE).decodeAudioData(bytes).catch(() => {
    throw new Failure(
      `${name} cannot be decoded: it is damaged, or this browser lacks its codec. Save it again as ${AUDIO_FORMATS}.`,
    );
  });
  const channels = Array.from({ length: decoded.numberOfChannels }, (_, index) =>
    decoded.getChannelData(index).slice(),
  );
  return downmix(channels, channelMask);
}
