import type { DecimalMark } from "../options.ts";

/** A number and how it was dressed. */
export interface WrittenNumber {
  value: number;
  decimals: number;
  grouping: string;
  prefix: string;
  suffix: string;
  exponent: string;
  /** Written with K, M or B. */
  scaled: boolean;
  negative: "" | "-" | "−" | "()" | "trailing";
}

const scales: Record<string, number> = { k: 3, K: 3, M: 6, B: 9, bn: 9 };

const currency = String.raw`(?:[A-Z]{0,2}\p{Sc}|USD|EUR|GBP|CHF|JPY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr\.?|zł|Kč)`;

function dressedPattern(mark: string, grouping: string): RegExp {
  const whole = String.raw`[1-9]\d{0,2}(?<grouping>[${grouping}'’_ \u00a0\u202f\u2009])(?:\d{2,3}\k<grouping>)*\d{3}|\d*`;
  return new RegExp(
    String.raw`^(?<open>\()?(?<sign>[-+−–])?(?<prefix>${currency}\s?)?(?<inner>[-−(])?(?<whole>${whole})(?:[${mark}](?<fraction>\d*))?` +
      String.raw`(?:(?<e>[eED])(?<power>[-+]?\d{1,3})|\s?(?<scale>[kKMB]|bn))?(?<suffix>\s?(?:[%‰]|°[CF]?|${currency}))?(?<close>[-)])?$`,
    "u",
  );
}

const dressed = { ".": dressedPattern(".", ","), ",": dressedPattern(",", ".") };
const fullWidth = /[！-～￥]/g;
const powersOfTen = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

/** The value of digits with an optional minus and decimal mark, which most cells are; NaN for anything else. */
export function parsePlain(text: string, mark: DecimalMark): number {
  const markCode = mark === "." ? 46 : 44;
  const start = +(text.charCodeAt(0) === 45);
  let digits = 0;
  let point = -1;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === markCode && point < 0) point = at;
    else return Number.NaN;
  }
  const count = text.length - start - +(point >= 0);
  if (count === 0 || count > 300) return Number.NaN;
  // Up to 15 digits both operands are exact, so the quotient is the correctly rounded value.
  if (count > 15) return Number(mark === "." ? text : text.replace(",", "."));
  return (start ? -digits : digits) / powersOfTen[point < 0 ? 0 : text.length - point - 1];
}

export function parseDressed(text: string, mark: DecimalMark): WrittenNumber | null {
  const parts =
    text.length < 60
      ? dressed[mark].exec(text.replace(fullWidth, (wide) => wide.normalize("NFKC")))?.groups
      : undefined;
  if (!parts || !(parts.whole || parts.fraction)) return null;
  const { fraction = "", grouping = "", prefix = "", suffix = "", e = "", sign = "", inner = "", close = "" } = parts;
  const bracketed = Boolean(parts.open) || inner === "(";
  const minuses = +(sign !== "" && sign !== "+") + +/[-−]/.test(inner) + +(close === "-") + +bracketed;
  if (bracketed !== (close === ")") || minuses > 1 || (e === "D" && !/^[-+]/.test(parts.power))) return null;
  const power = parts.scale ? scales[parts.scale] : Number(parts.power ?? 0);
  const size = Number(`${parts.whole.replace(/\D/g, "") || 0}.${fraction}e${power}`);
  if (!Number.isFinite(size)) return null;
  const minus = bracketed ? "()" : close ? "trailing" : sign + inner === "−" ? "−" : "-";
  return {
    value: minuses ? -size : size,
    decimals: Math.max(0, fraction.length - power),
    grouping,
    prefix,
    suffix,
    exponent: e,
    scaled: Boolean(parts.scale),
    negative: minuses ? minus : "",
  };
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(parsePlain(text, ".")) || parseDressed(text, ".") !== null || parseDressed(text, ",") !== null;
}
