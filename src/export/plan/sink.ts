/** Where a recording's bytes go as they are made. A clip uses `write`, and a sequence `writeFrame`. */
export interface Sink {
  write(bytes: Uint8Array<ArrayBuffer>, position: number): Promise<void>;
  writeFrame(frame: number, image: Blob): Promise<void>;
}
