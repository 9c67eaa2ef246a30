import type { ParameterTable } from "../values/parameter.ts";

/** What effects and colourings have in common. Each is a descriptor, with a GLSL file of the same name beside it. */
export interface Feature {
  /**
   * The parameter that turns the feature on by leaving its default. In kebab-case, it is also the name of the
   * feature's two files.
   */
  readonly name: string;
  /** These join the scene, and so the file format, the schema, the panel, `--set`, MIDI, OSC and the manual. */
  readonly parameters: ParameterTable;
  /** Parameters of other features that this feature's functions read as well. */
  readonly reads?: ParameterTable;
  /** Values of other parameters under which it shows, if it does not on the Mandelbrot set. The self-test uses them. */
  readonly example?: Readonly<Record<string, number | string>>;
  /** For a number that changes the shader's defines: one value for each set of defines, so that warm-up compiles them all. */
  readonly variants?: Readonly<Record<string, readonly number[]>>;
}

export function isOn({ name, parameters }: Feature, values: Readonly<Record<string, unknown>>): boolean {
  return values[name] !== parameters[name]?.initial;
}

/** The values that turn some features off. */
export function turnedOff(features: readonly Feature[]): Record<string, unknown> {
  return Object.fromEntries(features.map(({ name, parameters }) => [name, parameters[name]?.initial]));
}

/** The path of a feature's GLSL file, from the project's root. */
export function glslFileOf(folder: "effects" | "colorings", { name }: Feature): string {
  return `src/features/${folder}/${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}.glsl`;
}

type Intersection<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** Throws if a name is in two of the tables, since joining them would silently drop one of the two parameters. */
export function assertDistinctNames(tables: readonly ParameterTable[]): void {
  const names = tables.flatMap(Object.keys);
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`The parameter "${repeated}" is declared twice. Give one of them another name.`);
}

/** The parameters of a list of features as one table, with the type of each. */
export function parametersOf<const List extends readonly Feature[]>(
  features: List,
): Intersection<List[number]["parameters"]> {
  return Object.assign({}, ...features.map(({ parameters }) => parameters));
}
