import type { DecimalMark } from "../options.ts";
import type { WrittenNumber } from "./parse-number.ts";

/** How a column writes its numbers. */
export interface NumberStyle extends Omit<WrittenNumber, "value"> {
  mark: DecimalMark;
  /** The fewest decimals that any cell has; `decimals` is the most. */
  fewestDecimals: number;
}

export function plainStyle(mark: DecimalMark): NumberStyle {
  return {
    mark,
    decimals: 0,
    fewestDecimals: 0,
    grouping: "",
    prefix: "",
    suffix: "",
    exponent: "",
    scaled: false,
    negative: "",
  };
}

const suffixes = [
  [1e9, "B"],
  [1e6, "M"],
  [1e3, "K"],
] as const;

function digitsOf(size: number, style: NumberStyle, decimals: number): string {
  if (style.exponent || size >= 1e21 || decimals > 30) {
    const text = size
      .toExponential(6)
      .replace(/\.?0*e([-+])(\d+)/, (_, sign, power) => `e${sign}${power.padStart(2, "0")}`);
    return text.replace("e", style.exponent || "e").replace(".", style.mark);
  }
  const scale = style.scaled ? suffixes.find(([unit]) => size >= unit) : undefined;
  if (scale) return String(Number((size / scale[0]).toPrecision(4))).replace(".", style.mark) + scale[1];
  const [whole, fraction = ""] = size.toFixed(decimals).split(".");
  const kept = fraction.replace(/0+$/, "").padEnd(Math.min(style.fewestDecimals, 15), "0");
  return (style.grouping ? whole.replace(/\B(?=(\d{3})+$)/g, style.grouping) : whole) + (kept ? style.mark + kept : "");
}

export function formatNumber(value: number, style: NumberStyle, decimals: number): string {
  const digits = digitsOf(Math.abs(value), style, decimals);
  const text = style.prefix + digits + style.suffix;
  if (value >= 0 || !/[1-9]/.test(digits)) return text;
  if (style.negative === "()") return `(${text})`;
  return style.negative === "trailing" ? `${text}-` : (style.negative || "-") + text;
}
