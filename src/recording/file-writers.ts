// The ways in which a browser can hold a file while it is written, from the best to the last resort.

/** A file that is written at any position, and then read. */
export interface FileWriter {
  write(bytes: Uint8Array<ArrayBuffer>, position: number): Promise<void>;
  finish(): Promise<Blob>;
  abort(): Promise<void>;
}

/** A worker's synchronous access to a file, which TypeScript declares only in its library for workers. */
interface SyncAccessHandle {
  write(bytes: Uint8Array, options: { at: number }): number;
  close(): void;
}

type WorkerFileHandle = FileSystemFileHandle & { createSyncAccessHandle(): Promise<SyncAccessHandle> };

async function streamWriter(handle: FileSystemFileHandle): Promise<FileWriter> {
  const stream = await handle.createWritable();
  return {
    write: (data, position) => stream.write({ type: "write", data, position }),
    async finish() {
      await stream.close();
      return handle.getFile();
    },
    abort: () => stream.abort().catch(() => undefined),
  };
}

async function syncWriter(handle: WorkerFileHandle): Promise<FileWriter> {
  const access = await handle.createSyncAccessHandle();
  return {
    async write(bytes, at) {
      if (access.write(bytes, { at }) < bytes.length) throw new DOMException("A short write.", "QuotaExceededError");
    },
    async finish() {
      access.close();
      return handle.getFile();
    },
    abort: async () => access.close(),
  };
}

/** Writes to a file of the browser's private file system, from a worker. Safari before 26 has no `createWritable`. */
export function diskWriter(handle: FileSystemFileHandle): Promise<FileWriter> {
  return typeof handle.createWritable === "function" ? streamWriter(handle) : syncWriter(handle as WorkerFileHandle);
}

/** Holds the file in blocks, so that it never has to be copied in order to grow. */
export function memoryWriter(blockBytes = 2 ** 20): FileWriter {
  const blocks: Uint8Array<ArrayBuffer>[] = [];
  let size = 0;
  return {
    async write(bytes, position) {
      size = Math.max(size, position + bytes.length);
      while (blocks.length * blockBytes < size) blocks.push(new Uint8Array(blockBytes));
      for (let done = 0; done < bytes.length; ) {
        const offset = (position + done) % blockBytes;
        const part = bytes.subarray(done, done + blockBytes - offset);
        blocks[Math.floor((position + done) / blockBytes)]?.set(part, offset);
        done += part.length;
      }
    },
    finish: async () => new Blob(blocks).slice(0, size),
    async abort() {
      blocks.length = 0;
    },
  };
}
