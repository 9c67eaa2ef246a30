import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { beforeEach, describe, expect, test, vi } from "vitest";
import { ProgramUnavailable, provideFfmpeg } from "./provide-programs.js";

describe.skipIf(process.platform === "win32")("with stand-ins as the only programs on the PATH", () => {
  let bin;
  let prefix;
  beforeEach(() => {
    const folder = mkdtempSync(join(tmpdir(), "escapement-test-"));
    bin = join(folder, "bin");
    prefix = join(folder, "ffmpeg");
    mkdirSync(bin);
    vi.stubEnv("PATH", bin);
    vi.spyOn(console, "error").mockImplementation(() => undefined);
    return () => {
      vi.unstubAllEnvs();
      vi.restoreAllMocks();
      rmSync(folder, { recursive: true });
    };
  });

  const standIn = (name, script) =>
    writeFileSync(join(bin, name), `#!/bin/sh\nPATH=/usr/bin:/bin\n${script}\n`, { mode: 0o755 });
  /** Shell commands that put an ffmpeg and an ffprobe, which only exit with `status`, into a folder. */
  const installInto = (folder, status = 0) =>
    `mkdir -p "${folder}"; cd "${folder}"; printf '#!/bin/sh\\nexit ${status}' | tee ffmpeg > ffprobe; chmod +x ff*`;
  const programsIn = (folder) => ({ ffmpeg: join(folder, "ffmpeg"), ffprobe: join(folder, "ffprobe") });

  test("the system's programs are used, and nothing is installed", () => {
    for (const name of ["ffmpeg", "ffprobe"]) standIn(name, "");
    standIn("micromamba", installInto(join(prefix, "bin")));
    expect(provideFfmpeg(prefix)).toEqual(programsIn(bin));
    expect(existsSync(prefix)).toBe(false);
  });

  test("a private copy is installed once", () => {
    standIn("micromamba", installInto(join(prefix, "bin")));
    expect(provideFfmpeg(prefix)).toEqual(programsIn(join(prefix, "bin")));
    standIn("micromamba", "exit 1");
    expect(provideFfmpeg(prefix)).toEqual(programsIn(join(prefix, "bin")));
  });

  test("a copy that does not run is removed, and the next package manager is tried", () => {
    standIn("micromamba", installInto(join(prefix, "bin"), 127));
    standIn("brew", installInto(bin));
    expect(provideFfmpeg(prefix)).toEqual(programsIn(bin));
    expect(existsSync(prefix)).toBe(false);
  });

  test("when every way fails, the error gives each cause and a command to type", () => {
    standIn("apt-get", "echo no network >&2; exit 100");
    expect(() => provideFfmpeg(prefix)).toThrow(ProgramUnavailable);
    expect(() => provideFfmpeg(prefix)).toThrow(/micromamba is not installed.*no network.*install ffmpeg/s);
  });
});
