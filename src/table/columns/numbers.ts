import type { DecimalMark } from "../options.ts";
import { type NumberStyle, plainStyle } from "./number-style.ts";
import { parseDressed, parsePlain } from "./parse-number.ts";

/** A column read as numbers with one decimal mark. */
export interface Numbers {
  values: Float64Array;
  count: number;
  style: NumberStyle;
  /** The texts that are not numbers, with their counts. Reading stops once there are too many. */
  others: Map<string, number>;
  complete: boolean;
  /** Whether a cell such as 007, or one with too many digits to hold, makes these identifiers. */
  identifiers: boolean;
  /** Whether any cell has a point or a comma, and whether any could be read with this mark only. */
  marked: boolean;
  certain: boolean;
}

const eitherWay = /^\D*[1-9]\d{0,2}[.,]\d{3}(?!\d|[.,]|[eE])/;

export function readNumbers(texts: string[], mark: DecimalMark): Numbers {
  const values = new Float64Array(texts.length).fill(Number.NaN);
  const style = { ...plainStyle(mark), fewestDecimals: Infinity };
  const others = new Map<string, number>();
  let [count, exponents, identifiers, marked, certain, complete] = [0, 0, false, false, false, true];
  for (let row = 0; row < texts.length && complete; row++) {
    const text = texts[row];
    if (text === "") continue;
    let value = parsePlain(text, mark);
    let decimals = 0;
    let hasMark = false;
    if (Number.isNaN(value)) {
      const written = others.has(text) ? null : parseDressed(text, mark);
      if (!written) {
        others.set(text, (others.get(text) ?? 0) + 1);
        complete = others.size < 50 + count / 4;
        continue;
      }
      ({ value, decimals } = written);
      hasMark = /\d[.,]|[.,]\d/.test(text);
      style.grouping ||= written.grouping;
      style.prefix ||= written.prefix;
      style.suffix ||= written.suffix;
      style.negative ||= written.negative;
      style.scaled ||= written.scaled;
      style.exponent ||= written.exponent;
      if (written.exponent) exponents++;
    } else {
      const point = text.indexOf(mark);
      hasMark = point >= 0;
      if (hasMark) decimals = text.length - point - 1;
      else if (text.length > 1 && (text[0] === "0" || Math.abs(value) > Number.MAX_SAFE_INTEGER)) identifiers = true;
    }
    marked ||= hasMark;
    if (hasMark && !certain) certain = !eitherWay.test(text);
    if (decimals > style.decimals) style.decimals = decimals;
    if (decimals < style.fewestDecimals) style.fewestDecimals = decimals;
    values[row] = value;
    count++;
  }
  if (exponents <= count / 2) style.exponent = "";
  style.fewestDecimals = Math.min(style.fewestDecimals, style.decimals);
  return { values, count, style, others, complete, identifiers: identifiers && style.decimals === 0, marked, certain };
}
