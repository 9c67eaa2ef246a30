import { extensionOf } from "../base/file-names.ts";

/** Text to be drawn as a picture. `font` is the path of a font file. */
export interface TextImage {
  readonly text: string;
  readonly color?: string | undefined;
  readonly font?: string | undefined;
  readonly weight?: number | undefined;
}

/** The system's default camera, or the first whose name contains a text. */
export interface CameraImage {
  readonly camera: true | string;
}

/** Where a picture comes from. A string is the path of an image or a video, and "" is the built-in flower. */
export type ImageSource = string | TextImage | CameraImage;

export const VIDEO_EXTENSIONS = [".mp4", ".m4v", ".mov", ".webm", ".mkv"];

export const isText = (source: ImageSource): source is TextImage => typeof source === "object" && "text" in source;

export const isCamera = (source: ImageSource): source is CameraImage =>
  typeof source === "object" && "camera" in source;

export const isVideo = (source: ImageSource): boolean =>
  typeof source === "string" && VIDEO_EXTENSIONS.includes(extensionOf(source));

export const isMoving = (source: ImageSource): boolean => isVideo(source) || isCamera(source);

/** A source with the path of its file or its font changed, if it has one. */
export function withPath(source: ImageSource, change: (path: string) => string): ImageSource {
  if (typeof source === "string") return source && change(source);
  return isText(source) && source.font ? { ...source, font: change(source.font) } : source;
}
