// Draws a clip once and encodes it in several formats, which through the command would draw it once for each.

import { packedNv12 } from "../../src/export/encode/raw-frames.ts";
import { ClipRenderer } from "../../src/export/record/clip-renderer.ts";
import { gpuOfflineRenderer } from "../../src/export/record/offline-renderer.ts";
import { recordSegment } from "../../src/export/record/record.ts";
import { loadTitleAssets } from "../../src/titles/assets.ts";

const offlineRenderer = gpuOfflineRenderer();
const base64 = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));

/** Each frame's luma, and each format's writes as [position, bytes], in base 64. */
window.encodeAll = async (clip, formats) => {
  offlineRenderer.setTitleAssets(await loadTitleAssets(clip.timeline));
  const camera = new ClipRenderer(clip, offlineRenderer);
  const frames = [];
  const files = {};
  for (let index = 0; index < clip.frames; index++) {
    const readNv12 = (await camera.frame(index)).readNv12();
    frames.push(structuredClone(await readNv12()));
  }
  const replay = { clip, offlineRenderer, frame: (index) => ({ readNv12: () => async () => frames[index] }) };
  for (const format of formats) {
    files[format] = [];
    const sink = { write: async (bytes, position) => files[format].push([position, base64(bytes)]) };
    await (await recordSegment(replay, { ...clip, format }, { first: 0, frames: clip.frames }, sink, () => {}))
      .finishing;
  }
  const { width, height } = clip.size;
  return { files, lumas: frames.map((frame) => base64(packedNv12(frame, clip.size).subarray(0, width * height))) };
};

/** Each frame's NV12 in base 64, with each waited for before the next is drawn. */
window.drawOneByOne = async (clip) => {
  const camera = new ClipRenderer(clip, offlineRenderer);
  const frames = [];
  for (let index = 0; index < clip.frames; index++) {
    const readNv12 = (await camera.frame(index)).readNv12();
    frames.push(base64(packedNv12(await readNv12(), clip.size)));
  }
  return frames;
};

/** The same as a recording writes them, in a context of its own that is lost once `lostAfter` frames are written. */
window.recordRaw = async (clip, lostAfter) => {
  const own = gpuOfflineRenderer();
  const frames = [];
  const write = async (bytes) => {
    if (frames.push(base64(bytes)) === lostAfter) own.dispose();
  };
  try {
    await recordSegment(new ClipRenderer(clip, own), clip, { first: 0, frames: clip.frames }, { write }, () => {});
    return { frames };
  } catch (error) {
    return { frames, failure: error.message };
  }
};
