import { videoSettings } from "../../src/export/encode/video-settings.ts";
import { installHardwareEncoder } from "./faulty-encoder.js";

let width = 64;

/** Which encoder a clip gets. Each call asks for another size, since answers are cached. */
window.encoderChosen = async (format, fault, hasSoftware) => {
  installHardwareEncoder(fault, hasSoftware);
  width += 2;
  const settings = await videoSettings(format, { size: { width, height: 48 }, fps: 30, quality: 75 });
  return settings.hardwareAcceleration ?? "the browser's choice";
};
