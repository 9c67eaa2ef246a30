/** Receives a recording's bytes as they are made. */
export interface Sink {
  /** Takes part of a single output file. Raw frames come in order, each with a position of 0. */
  write(bytes: Uint8Array<ArrayBuffer>, position: number): Promise<void>;
  /** Takes one encoded image of a sequence. */
  writeFrame(frame: number, image: Blob): Promise<void>;
}
