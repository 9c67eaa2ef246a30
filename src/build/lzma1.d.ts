// lzma1 gives its source as its types, and that does not pass this project's strict checks. tsconfig.json points here instead.
export function compress(data: Uint8Array, mode: number): Uint8Array;
export function decompress(data: Uint8Array): Uint8Array;
