// The defines by which a kernel follows a hybrid's turns. A formula that is no hybrid has one turn, and gets constants.
import type { Families } from "../../expression/family.ts";
import type { Formula } from "../../expression/formula.ts";
import type { Defines } from "../../shader/source.ts";

/** A longer round is not unrolled, since a pixel would run on to its end long after it has escaped. */
const MAX_UNROLLED_TURNS = 16;
/** Each unrolled step has the code of every formula until the compiler drops it. This bounds that code's cost. */
const MAX_UNROLLED_COST = 200;
/** A cheap round is repeated until it has this many steps, to spread the cost of the tests between two rounds. */
const MIN_CHEAP_ROUND_STEPS = 3;
const MAX_CHEAP_COST = 8;
/** A batch has about this many steps. */
const USUAL_BATCH_STEPS = 12;

/** Writes the GLSL that gives `earlier` where `turn` is less than `bound`, and `later` elsewhere. */
type Select = (bound: string, earlier: string, later: string) => string;

const selectScalar: Select = (bound, earlier, later) => `(turn < ${bound} ? ${earlier} : ${later})`;
const selectLanes: Select = (bound, earlier, later) => `pick(turn, lanes(${bound}), ${earlier}, ${later})`;

/** A GLSL expression for `values[turn]`. */
function byTurn(values: readonly string[], select: Select): string {
  return values.reduce((earlier, value, turn) =>
    value === values[turn - 1] ? earlier : select((turn - 0.5).toFixed(1), earlier, value),
  );
}

/** The steps of exponentiation by squaring. See glsl/deep/difference.glsl. */
function powerChain(power: number): string {
  const bits = [...power.toString(2).slice(1)];
  return bits.map((bit) => (bit === "1" ? "DOUBLE_POWER RAISE_POWER" : "DOUBLE_POWER")).join(" ");
}

/** The defines that give glsl/deep/ the family of each turn. */
export function familyDefines(families: Families): Defines {
  const partByTurn = (part: keyof Families[number]): string =>
    byTurn(
      families.map((family) => String(family[part])),
      selectScalar,
    );
  const powers = [...new Set(families.map(({ power }) => power))];
  const branches = powers.map((power, index) =>
    index === powers.length - 1 ? `{ ${powerChain(power)} }` : `if (power == ${power}) { ${powerChain(power)} }`,
  );
  return {
    "POWER_AT(turn)": partByTurn("power"),
    "FOLDS_AT(turn)": partByTurn("folds"),
    "CONJUGATES_AT(turn)": partByTurn("conjugates"),
    POWER_CHAIN: branches.join(" else "),
    FOLDS: families.some(({ folds }) => folds),
    CONJUGATES: families.some(({ conjugates }) => conjugates),
  };
}

/** The defines of the smooth count for turns of different degrees. See `evenFraction` in glsl/iterate/field.glsl. */
export function degreeDefines({ plainDegree, plainDegrees }: Formula): Defines {
  if (!plainDegree || !plainDegrees || new Set(plainDegrees).size === 1) return {};
  const lengths = plainDegrees.map((degree) => Math.log(degree) / Math.log(plainDegree));
  const shifts = lengths.map((_, turn) => lengths.slice(0, turn).reduce((sum, length) => sum + length - 1, 0));
  const lanesByTurn = (values: readonly number[]): string =>
    byTurn(
      values.map((value) => `lanes(${value.toFixed(15)})`),
      selectLanes,
    );
  return {
    MIXED_DEGREES: true,
    "STEP_LENGTH_AT(turn)": lanesByTurn(lengths),
    "COUNT_SHIFT_AT(turn)": lanesByTurn(shifts),
  };
}

/**
 * The defines with which glsl/iterate/loops.glsl runs whole rounds of a hybrid's turns, so that each step is compiled
 * with its own formula alone. Undefined if the formula is no hybrid, or is too long for that.
 */
export function unrollingDefines({ turns, cost, meanTurnCost }: Formula): Defines | undefined {
  const { length } = turns;
  if (length === 1 || length > MAX_UNROLLED_TURNS || length * cost > MAX_UNROLLED_COST) return undefined;
  const roundSteps = length * (meanTurnCost > MAX_CHEAP_COST ? 1 : Math.ceil(MIN_CHEAP_ROUND_STEPS / length));
  const roundsPerBatch = Math.max(Math.round(USUAL_BATCH_STEPS / roundSteps), 1);
  const repeated = (times: number): string => Array(times).fill("statement").join("; ");
  return {
    ROUND_STEPS: roundSteps.toFixed(1),
    BATCH_STEPS: (roundSteps * roundsPerBatch).toFixed(1),
    "EACH_STEP_OF_ROUND(statement)": repeated(roundSteps),
    "EACH_ROUND_OF_BATCH(statement)": repeated(roundsPerBatch),
  };
}
