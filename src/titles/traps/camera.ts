import { Failure, messageOf } from "../../base/failure.ts";
import { quote } from "../../base/wording.ts";
import type { CameraImage } from "../../values/image.ts";
import type { TrapPicture, TrapSource, Viewer } from "./picture.ts";
import { currentPicture, silentVideo } from "./played-video.ts";

/** A camera is turned off when no frame has been asked for in this many milliseconds. */
const IDLE_MILLISECONDS = 10_000;

/** By the name of the browser's error. */
const CAUSES: Readonly<Record<string, string>> = {
  NotAllowedError: "permission was refused. Allow it in the browser's site settings, and load the page again.",
  NotFoundError: "none is connected.",
  NotReadableError: "another program is using it.",
};

const stop = (stream: MediaStream): void => {
  for (const track of stream.getTracks()) track.stop();
};

async function openStream({ camera }: CameraImage): Promise<MediaStream> {
  const devices = navigator.mediaDevices;
  if (!devices) throw new Error("browsers offer one only to pages from HTTPS or localhost.");
  const stream = await devices.getUserMedia({ video: true });
  if (camera === true) return stream;
  // Browsers tell the cameras' names only while one is open.
  const cameras = (await devices.enumerateDevices()).filter(({ kind }) => kind === "videoinput");
  stop(stream);
  const named = cameras.find(({ label }) => label.toLowerCase().includes(camera.toLowerCase()));
  if (named) return devices.getUserMedia({ video: { deviceId: { exact: named.deviceId } } });
  throw new Error(`none is named ${quote(camera)}. There are: ${cameras.map(({ label }) => label).join(", ")}.`);
}

/** A camera, which is turned on when its picture is first asked for. It gives a new frame for each new time. */
export function cameraSource(image: CameraImage): TrapSource {
  let video: HTMLVideoElement | undefined;
  let opening: Promise<MediaStream | undefined> | undefined;
  let latest: { readonly time: number; readonly picture: TrapPicture } | undefined;
  let timer: number | undefined;

  async function turnOn(viewer: Viewer): Promise<MediaStream | undefined> {
    const fail = (cause: string): undefined =>
      void viewer.onFailure(new Failure(`The camera cannot be used: ${cause}`));
    try {
      const stream = await openStream(image);
      stream.getTracks()[0]?.addEventListener("ended", () => {
        video = undefined;
        fail("it was disconnected.");
      });
      video = Object.assign(silentVideo(), { srcObject: stream, onplaying: viewer.onChange });
      video.play().catch(() => undefined);
      return stream;
    } catch (error) {
      return fail(CAUSES[(error as Error).name] ?? messageOf(error));
    }
  }

  function turnOff(): void {
    void opening?.then((stream) => stream && stop(stream));
    opening = undefined;
    video = undefined;
  }

  return (time, viewer) => {
    if (!viewer)
      throw new Failure('A camera can only be shown live. To render this, give "trapImage" a video file instead.');
    opening ??= turnOn(viewer);
    clearTimeout(timer);
    timer = window.setTimeout(turnOff, IDLE_MILLISECONDS);
    const picture = latest?.time !== time && video && currentPicture(video, viewer);
    if (picture) latest = { time, picture };
    return latest?.picture;
  };
}
