/** The options of `readTimeline` and `mount`. This type is public, so fields may be added and never taken away. */
export interface Options {
  /** The timeline's name in messages. */
  readonly name?: string;
  /** The files that the timeline names, by their paths from its folder. Nothing else is ever read or fetched. */
  readonly files?: Readonly<Record<string, string | Uint8Array>>;
}
