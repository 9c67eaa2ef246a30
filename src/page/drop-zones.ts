import { element } from "../ui/dom.ts";

/** What a dropped picture can become, with the words of its drop zone. */
const PICTURE_USES = {
  title: ["Title", "Show the picture over the fractal"],
  trap: ["Trap", "Repeat the picture in every spiral"],
  palette: ["Palette", "Colour the fractal like the picture"],
  file: ["File", "Give it to a timeline that names it"],
} as const;

export type PictureUse = keyof typeof PICTURE_USES;

/** While a picture is dragged over the page, divides the page into a column for each thing that it can become. */
export class DropZones {
  readonly #zones = element("div", { className: "drop-zones" });
  /** The use under the pointer, while the zones are shown. */
  chosen: PictureUse | undefined;

  show(uses: readonly PictureUse[], pointerX: number): void {
    const chosen = uses[Math.floor((pointerX / innerWidth) * uses.length)];
    if (chosen === this.chosen) return;
    this.chosen = chosen;
    const zoneOf = (use: PictureUse): HTMLElement => {
      const [name, help] = PICTURE_USES[use];
      return element("div", { className: use === chosen ? "chosen" : "" }, element("strong", {}, name), help);
    };
    const note = element("p", {}, "A picture that carries a timeline opens as that timeline.");
    this.#zones.replaceChildren(...uses.map(zoneOf), ...(uses.includes("file") ? [] : [note]));
    document.body.append(this.#zones);
  }

  hide(): void {
    this.chosen = undefined;
    this.#zones.remove();
  }
}
