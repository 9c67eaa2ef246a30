// A page with the recorder's parts, for tests of encoding that the command would make slow or cannot reach.

import { packedNv12 } from "../../src/export/encode/raw-frames.ts";
import { ClipRenderer } from "../../src/export/record/clip-renderer.ts";
import { gpuOfflineRenderer } from "../../src/export/record/offline-renderer.ts";
import { recordSegment } from "../../src/export/record/record.ts";
import { loadTitleAssets } from "../../src/titles/assets.ts";

const offlineRenderer = gpuOfflineRenderer();

function base64(bytes) {
  // A call takes only so many arguments.
  const chunkLength = 8192;
  let text = "";
  for (let start = 0; start < bytes.length; start += chunkLength)
    text += String.fromCharCode.apply(null, bytes.subarray(start, start + chunkLength));
  return btoa(text);
}

/**
 * Draws a clip once and encodes it in every format. Returns each frame's luma plane, and each format's writes as
 * [position, bytes]. Bytes are in base 64.
 */
window.encodeAll = async (clip, formats) => {
  offlineRenderer.setTitleAssets(await loadTitleAssets(clip.timeline));
  const renderer = new ClipRenderer(clip, offlineRenderer);
  const frames = [];
  const files = {};
  for (let index = 0; index < clip.frames; index++) {
    const readNv12 = (await renderer.frame(index)).readNv12();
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

/** Each frame's NV12 bytes in base 64. Every frame is read back before the next is drawn. */
window.drawOneByOne = async (clip) => {
  const renderer = new ClipRenderer(clip, offlineRenderer);
  const frames = [];
  for (let index = 0; index < clip.frames; index++) {
    const readNv12 = (await renderer.frame(index)).readNv12();
    frames.push(base64(packedNv12(await readNv12(), clip.size)));
  }
  return frames;
};

/** Each frame's NV12 bytes as a recording writes them, in a new GL context that is lost after `lostAfter` frames. */
window.recordRaw = async (clip, lostAfter) => {
  const disposable = gpuOfflineRenderer();
  const frames = [];
  const write = async (bytes) => {
    if (frames.push(base64(bytes)) === lostAfter) disposable.dispose();
  };
  try {
    await recordSegment(
      new ClipRenderer(clip, disposable),
      clip,
      { first: 0, frames: clip.frames },
      { write },
      () => {},
    );
    return { frames };
  } catch (error) {
    return { frames, failure: error.message };
  }
};
