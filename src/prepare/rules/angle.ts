/** A direction, whose largest values lie beside its smallest. The model is given its sine and cosine. */
import type { Feature } from "../../table/dataset.ts";
import { askedRows, asNumbers, featureNamed, type Passage, passage, type Question, widened } from "../stage.ts";
import type { Survey } from "../survey.ts";
import { type Rule, type RuleKind, shown, tallyRows } from "./rule.ts";

export interface Angle extends Rule {
  kind: "angle";
  from: number;
  period: number;
}

const TURNS = [360, 2 * Math.PI].flatMap((period) => [0, -period / 2].map((from) => ({ from, period })));
const DIRECTION = /dir\b|direction|richtung|direcci|angle|bearing|heading|azimuth|aspect|\bwd\b|\bdd\b|wdir|phase/;
const FEWEST_CROSSINGS = 4;

function wraps(survey: Survey, feature: number, { from, period }: Pick<Angle, "from" | "period">): boolean {
  const [least, most] = [survey.least(feature), survey.most(feature)].map((value) => (value - from) / period);
  if (least < -1e-3 || most > 1 + 1e-3 || least > 0.1 || most < 0.9) return false;
  if (period < 360 && survey.data.features[feature].kind === "integer") return false;
  if (DIRECTION.test(survey.words(feature))) return true;
  if (survey.data.kind === "table") return false;
  // Read as an angle, a leap from one end to the other is a step like any other.
  let [crossings, halfTurns, ordinary, steps] = [0, 0, 0, 0];
  const landings = new Set<number>();
  survey.steps(survey.column(feature), (before, after) => {
    const turn = Math.abs(after - before) / period;
    if (turn > 0.8) {
      crossings++;
      landings.add(Math.min(before, after));
    } else if (turn > 0.3) halfTurns++;
    else if (turn > 0) ordinary++;
    steps++;
  });
  const varied = landings.size >= FEWEST_CROSSINGS - 1 && ordinary > steps / 3;
  return crossings >= FEWEST_CROSSINGS && halfTurns <= crossings / 2 && varied;
}

function reshape(rules: Angle[], outer: Question): Passage {
  const { data } = outer;
  const [width, wider] = [data.features.length, data.features.length + rules.length];
  const features = rules.map(({ columns }) => featureNamed(data, columns[0]));
  const values = new Float64Array(data.rows * wider);
  for (let row = 0; row < data.rows; row++) {
    values.set(data.values.subarray(row * width, (row + 1) * width), row * wider);
    rules.forEach(({ period }, at) => {
      const radians = (2 * Math.PI * data.values[row * width + features[at]]) / period;
      values[row * wider + features[at]] = Math.sin(radians);
      values[row * wider + width + at] = Math.cos(radians);
    });
  }
  const changed = new Map(features.map((feature) => [feature, "as its sine"]));
  const added = rules.map(({ columns }): Feature => {
    let name = `${columns[0]} (cosine)`;
    while (featureNamed(data, name) >= 0) name += "'";
    return { name, kind: "number", added: true };
  });
  const inner = { ...data, values, features: [...asNumbers(data, values, changed).features, ...added] };
  const rows = askedRows(outer);
  const cosines = features.flatMap((feature, at) => rows[feature].map((row) => row * wider + width + at));
  const cells = Int32Array.from([...outer.cells.map((cell) => widened(cell, width, wider)), ...cosines]).sort();
  return passage(outer, { data: inner, cells }, changed, (table, drawn) => {
    rules.forEach(({ from, period }, at) => {
      for (const row of rows[features[at]]) {
        const turns = Math.atan2(drawn[row * wider + features[at]], drawn[row * wider + width + at]) / (2 * Math.PI);
        table[row * width + features[at]] = period * (turns - Math.floor(turns - from / period));
      }
    });
  });
}

export const angle: RuleKind<Angle> = {
  kind: "angle",
  counts: "values",
  find: (survey) =>
    survey.numbers().flatMap((feature): Angle[] => {
      const turn = TURNS.find((each) => wraps(survey, feature, each));
      return turn ? [{ kind: "angle", columns: [survey.name(feature)], ...turn }] : [];
    }),
  parse({ shape, columns, numbers: [period] }, survey): Angle[] | null {
    if (shape !== "C wraps at N" || !(period > 0)) return null;
    return [{ kind: "angle", columns, period, from: survey.least(survey.place(columns[0])) < 0 ? -period / 2 : 0 }];
  },
  sentence: ({ columns: [name], from, period }) =>
    `${name} is an angle, in which ${shown(Number((from + period).toPrecision(4)))} meets ${shown(Number(from.toPrecision(4)))}`,
  tally: (rule, survey) =>
    tallyRows(rule, survey, ([value]) => Math.abs((value - rule.from) / rule.period - 0.5) <= 0.5 + 1e-3),
  restrict({ columns: [name], from, period }, sheet): void {
    Object.assign(sheet.domain(name), { low: from, high: from + period, period });
  },
  frees: (_rule, _survey, { scale }) => scale !== "shared",
  reshape,
};
