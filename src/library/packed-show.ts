/** The data that `escapement pack` puts into its page, where the player finds it as `window.packed`. */
export interface PackedShow {
  /** The timeline's file name. */
  readonly name: string;
  readonly text: string;
  /** The files that the timeline names. */
  readonly files: readonly (readonly [path: string, base64: string])[];
  /** The parts of the bundled font that the titles need, as data URLs. */
  readonly fonts: Readonly<Record<string, string>>;
}
