/**
 * Runs in a page or a worker, and gives it a hardware video encoder, which the browser then chooses unless it is asked
 * for software. `fault` is "none", "error", "drops" or "black".
 */
export function installHardwareEncoder(fault, hasSoftware = true) {
  globalThis.RealVideoEncoder ??= VideoEncoder;
  const Real = globalThis.RealVideoEncoder;
  const inSoftware = (config) => ({ ...config, hardwareAcceleration: "prefer-software" });
  globalThis.VideoEncoder = class extends Real {
    static async isConfigSupported(config) {
      if (config.hardwareAcceleration === "prefer-software" && !hasSoftware) return { supported: false };
      return Real.isConfigSupported(inSoftware(config));
    }
    constructor(init) {
      super(init);
      this.fail = init.error;
    }
    configure(config) {
      this.fault = config.hardwareAcceleration === "prefer-software" ? "none" : fault;
      super.configure(inSoftware(config));
    }
    encode(frame, options) {
      const { codedWidth, codedHeight, timestamp } = frame;
      if (this.fault === "error") this.fail(new DOMException("Encoding error.", "EncodingError"));
      else if (this.fault === "black") {
        const bytes = new Uint8Array(1.5 * codedWidth * codedHeight).fill(128).fill(16, 0, codedWidth * codedHeight);
        const black = new VideoFrame(bytes, { format: "NV12", codedWidth, codedHeight, timestamp });
        super.encode(black, options);
        black.close();
      } else if (this.fault === "none" || timestamp === 0) super.encode(frame, options);
    }
  };
}
