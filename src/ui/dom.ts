type Tag = keyof HTMLElementTagNameMap;

/** Creates an element with properties and children. A string child is always text, never markup. */
export function element<Name extends Tag>(
  tag: Name,
  properties: Partial<HTMLElementTagNameMap[Name]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Name] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** Sets text only when it differs, since each write costs a layout. */
export function setText(node: Node, text: string): void {
  if (node.textContent !== text) node.textContent = text;
}

/** SVG paths, to be stroked on a 24×24 grid. */
export const ICONS = {
  play: "M8 5.5v13l10.5-6.5z",
  pause: "M8.5 5.5v13M15.5 5.5v13",
  loop: "M4 12v-1a4 4 0 0 1 4-4h11m-3-3 3 3-3 3M20 12v1a4 4 0 0 1-4 4H5m3 3-3-3 3-3",
  record: "M12 4a8 8 0 1 0 0 16 8 8 0 0 0 0-16m0 5.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5m0 1.5v2m-1-1h2",
  gallery: "M4.5 4.5h6v6h-6zM13.5 4.5h6v6h-6zM4.5 13.5h6v6h-6zM13.5 13.5h6v6h-6z",
  panel: "M4 7h16M4 12h16M4 17h16M9 5v4M15 10v4M8 15v4",
  fullscreen: "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5",
  help: "M8.5 9a3.5 3.5 0 1 1 5.2 3c-1.1.7-1.7 1.3-1.7 2.7M12 18.5v.1",
  edit: "M4.5 19.5l1-4.5L16 4.5 19.5 8 9 18.5zM13.5 7l3.5 3.5",
  live: "M7 4v16M17 4v16M4.5 9h5M14.5 15h5",
  key: "M12 5.5l6.5 6.5-6.5 6.5L5.5 12z",
  undo: "M9 5 4.5 9.5 9 14M5 9.5h9.5a5 5 0 0 1 0 10H10",
  redo: "m15 5 4.5 4.5L15 14m4-4.5H9.5a5 5 0 0 0 0 10H14",
  close: "M6 6l12 12M18 6 6 18",
  add: "M12 5v14M5 12h14",
  copy: "M9 9h11v11H9zM15 5V4H4v11h1",
  up: "M12 19V5m-6 6 6-6 6 6",
  down: "M12 5v14m-6-6 6 6 6-6",
  trash: "M4 7h16M9 7V4h6v3M6.5 7l1 13h9l1-13",
  visible: "M2.5 12q9.5-13 19 0-9.5 13-19 0M12 10a2 2 0 1 0 0 4 2 2 0 0 0 0-4",
  hidden: "M3 10q9 9 18 0M12 15v3M6.5 13.5 5 16m12.5-2.5L19 16",
};

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): SVGSVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("class", `icon-${name}`);
  svg.ariaHidden = "true";
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICONS[name]);
  return svg;
}

/** A button that does not submit its form. The player's page uses this, since it loads without Preact. */
export function button(
  content: string | readonly (Node | string)[],
  onClick: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return element("button", { type: "button", onclick: () => onClick(), ...properties }, ...[content].flat());
}

/** `key` is the keyboard shortcut, for the tooltip. */
export function iconButton(name: IconName, label: string, onClick: () => void, key?: string): HTMLButtonElement {
  const title = key ? `${label} (${key})` : label;
  return button([icon(name)], onClick, { className: "icon", ariaLabel: label, title });
}

/** Adds a closed dialog, with a heading and a close button, to the page. */
export function dialog(className: string, title: string, ...content: Node[]): HTMLDialogElement {
  const close = iconButton("close", "Close", () => modal.close());
  const modal = element(
    "dialog",
    { className, ariaLabel: title, autofocus: true, tabIndex: -1 },
    element("header", {}, element("h2", {}, title), close),
    ...content,
  );
  document.body.append(modal);
  return modal;
}

export function toggleDialog(modal: HTMLDialogElement): void {
  if (modal.open) modal.close();
  else {
    modal.showModal();
    // Otherwise the focus ring would be on the close button.
    modal.focus();
  }
}
