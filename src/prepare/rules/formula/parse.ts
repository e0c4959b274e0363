/** Reads a typed equation: sums of columns and multiples of them, or one product of powers on each side. */
import type { Survey } from "../../survey.ts";
import type { Phrase } from "../phrase.ts";
import { type Formula, roundingOf } from "./equation.ts";

/** factor × Π column ^ power */
interface Term {
  factor: number;
  powers: [column: string, power: number][];
}

const SIDE = "(- )?[CN]( \\^ N)?( [-+*/] [CN]( \\^ N)?)*";
const EQUATION = new RegExp(`^${SIDE} = ${SIDE}$`);

/** Both sides' terms, as they would stand on the right of "0 =". */
function termsOf({ shape, columns, numbers }: Phrase): Term[] {
  const [tokens, names, values] = [shape.split(" "), [...columns], [...numbers]];
  const terms: Term[] = [];
  let side = -1;
  for (let at = 0; at < tokens.length; at++) {
    const [before, token] = [tokens[at - 1], tokens[at]];
    if (token === "=") side = 1;
    if (token !== "C" && token !== "N") continue;
    if (before !== "*" && before !== "/") terms.push({ factor: before === "-" ? -side : side, powers: [] });
    const base = token === "C" ? names.shift() : values.shift();
    const raised = tokens[at + 1] === "^";
    const power = (raised ? (values.shift() ?? 1) : 1) * (before === "/" ? -1 : 1);
    if (raised) at += 2;
    const term = terms[terms.length - 1];
    if (typeof base === "string") term.powers.push([base, power]);
    else term.factor *= (base ?? 1) ** power;
  }
  return terms;
}

export function parseFormula(phrase: Phrase, survey: Survey): Formula[] | null {
  const { columns } = phrase;
  if (!EQUATION.test(phrase.shape) || columns.length < 2 || new Set(columns).size < columns.length) return null;
  const terms = termsOf(phrase);
  if (!terms.every(({ factor }) => Number.isFinite(factor))) return null;
  const linear = terms.every(({ powers }) => powers.length === 0 || (powers.length === 1 && powers[0][1] === 1));
  if (!linear && !(terms.length === 2 && terms[0].factor * terms[1].factor < 0)) return null;
  const raw = terms.flatMap(({ factor, powers }, at) =>
    powers.map(([, power]) => (linear ? factor : power * (2 * at - 1))),
  );
  if (raw.includes(0)) return null;
  const result = phrase.shape.endsWith("= C") && columns.length > 2 ? columns.length - 1 : 0;
  const rest = terms.reduce((sum, { factor, powers }) => sum + (powers.length === 0 ? factor : 0), 0);
  const ordered = [columns[result], ...columns.toSpliced(result, 1)];
  const rounding = ordered.map((name, at) => {
    const own = roundingOf(survey, survey.place(name));
    // Whole numbers that are added up are exact.
    return own.by === 0.5 && (at > 0 || (linear && raw.every((weight) => Math.abs(weight) === 1)))
      ? { ...own, by: 0 }
      : own;
  });
  return [
    {
      kind: "formula",
      columns: ordered,
      product: !linear,
      weights: raw.toSpliced(result, 1).map((weight) => -weight / raw[result]),
      constant: linear ? -rest / raw[result] + 0 : (-terms[1].factor / terms[0].factor) ** (-1 / raw[result]),
      rounding,
    },
  ];
}
