// A video for real-time playback. The browser plays it in an element, which is kept in step with the trap's time. A render
// needs exact frames instead: see src/export/record/decoded-video.ts.
import { Failure } from "../../base/failure.ts";
import { clamp, modulo } from "../../math/scalar.ts";
import { pictureOf, type TrapPicture, type TrapSource, type Viewer } from "./picture.ts";

/** Opens a video file, or throws a Failure. */
export type OpenVideo = (bytes: Uint8Array<ArrayBuffer>, path: string) => Promise<TrapSource>;

/** A video that is further than this many seconds from its time seeks. A nearer one catches up by its speed. */
const MAX_DRIFT = 0.5;
/** If no new time is asked for in this many milliseconds, the show has paused. */
const PAUSE_MILLISECONDS = 300;
/** Containers round a frame's time to as little as milliseconds, so a time this much before a frame counts as in it. */
export const FRAME_TIME_TOLERANCE = 0.0011;

export const undecodableVideo = (path: string): Failure =>
  new Failure(
    `${path} cannot be decoded: it is damaged, has no picture, or has a codec that this browser lacks. Save it as H.264 or VP9.`,
  );

/** The frame that an element shows, if it has one. */
export function currentPicture(video: HTMLVideoElement, viewer: Viewer | undefined): TrapPicture | undefined {
  if (video.readyState < video.HAVE_CURRENT_DATA) return undefined;
  return pictureOf(video, { width: video.videoWidth, height: video.videoHeight }, viewer?.maxSide);
}

export const silentVideo = (): HTMLVideoElement =>
  Object.assign(document.createElement("video"), { muted: true, playsInline: true, loop: true, preload: "auto" });

const unusedUrls = new FinalizationRegistry<string>((url) => URL.revokeObjectURL(url));

export const openPlayedVideo: OpenVideo = async (bytes, path) => {
  const video = silentVideo();
  video.src = URL.createObjectURL(new Blob([bytes]));
  unusedUrls.register(video, video.src);
  await new Promise((resolve) => Object.assign(video, { onloadedmetadata: resolve, onerror: resolve }));
  if (video.error || video.videoWidth === 0) throw undecodableVideo(path);

  let latest: { readonly time: number; readonly picture: TrapPicture | undefined } | undefined;
  let timer: number | undefined;
  return (time, viewer) => {
    if (latest?.time === time && latest.picture) return latest.picture;
    // A recording that was streamed to its file has no duration until it has been played to its end.
    const { duration } = video;
    const wrapped = (seconds: number): number => (duration < Infinity ? modulo(seconds, duration) : seconds);
    const target = wrapped(time + FRAME_TIME_TOLERANCE);
    const ahead = target - video.currentTime;
    const drift = Math.abs(ahead) > duration / 2 ? ahead - Math.sign(ahead) * duration : ahead;
    const seek = (): void => {
      video.pause();
      video.currentTime = target;
    };
    // A paused show has time for the frame at its full size.
    let isPaused = false;
    video.onerror = () => viewer?.onFailure(undecodableVideo(path));
    video.onseeked = video.onloadeddata = () => {
      latest &&= { time: latest.time, picture: currentPicture(video, isPaused ? undefined : viewer) };
      viewer?.onChange();
    };
    const picture = currentPicture(video, viewer) ?? latest?.picture;
    const runsForward = latest !== undefined && time > latest.time;
    latest = { time, picture };
    if (runsForward && Math.abs(drift) < MAX_DRIFT) {
      video.playbackRate = clamp(1 + 4 * drift, 0.1, 3);
      // Pausing rejects this, and a browser that refuses to play leaves the video to seek.
      video.play().catch(() => undefined);
    } else if (!video.seeking) seek();
    clearTimeout(timer);
    timer = window.setTimeout(() => {
      isPaused = true;
      seek();
    }, PAUSE_MILLISECONDS);
    return picture;
  };
};
