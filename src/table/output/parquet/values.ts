/** Plain text as the values of a Parquet column: the way back from `source/parquet/spell.ts`. */
import { kindOf } from "../../source/parquet/kinds.ts";
import type { StoredColumn } from "../../source/parquet/stored.ts";

const encoder = new TextEncoder();

/** A number in units of 10^-scale, exactly where it is written out in full. */
function unitsOf(text: string, scale: number): bigint {
  const plain = /e/i.test(text)
    ? Number(text).toLocaleString("en-US", { useGrouping: false, maximumFractionDigits: 20 })
    : text;
  const [whole, fraction = ""] = plain.replace("-", "").split(".");
  const size = (BigInt(whole + fraction.padEnd(scale + 1, "0").slice(0, scale + 1)) + 5n) / 10n;
  return plain.startsWith("-") ? -size : size;
}

/** An ISO time, which is UTC or has no zone, in units of 10^-digits seconds. */
function ticksOf(text: string, digits: number): bigint {
  const [whole, fraction = ""] = text.replace(/Z$/, "").split(".");
  const seconds = Date.parse(whole.includes("T") ? `${whole}Z` : whole) / 1000;
  return BigInt(seconds) * 10n ** BigInt(digits) + BigInt(fraction.padEnd(digits, "0").slice(0, digits));
}

/** `onClamp` hears of each number that had to be moved into its type's range. */
export function parserOf({ element, binary }: StoredColumn, onClamp: () => void): (text: string) => unknown {
  const kind = kindOf(element);
  const sized = (value: bigint): bigint | number => (element.type === "INT32" ? Number(value) : value);
  const within = (value: bigint, low: bigint, high: bigint): bigint => {
    if (value >= low && value <= high) return value;
    onClamp();
    return value < low ? low : high;
  };
  const isCount = (text: string): boolean => /^-?\d+$/.test(text);
  switch (kind.is) {
    case "boolean":
      return (text) => /^(true|1)$/i.test(text);
    case "float":
      return (text) => {
        if (Number.isNaN(Number(text)) && text !== "NaN") throw new Error("Not a number");
        return Number(text);
      };
    case "integer": {
      const span = 2n ** BigInt(kind.bits);
      const low = kind.signed ? -span / 2n : 0n;
      return (text) => sized(within(unitsOf(text, 0), low, low + span - 1n));
    }
    case "decimal": {
      const most = 10n ** BigInt(kind.precision) - 1n;
      return (text) => within(unitsOf(text, kind.scale), -most, most);
    }
    case "date":
      return (text) => (isCount(text) ? Number(text) : Math.floor(Number(ticksOf(text, 0)) / 86_400));
    case "timestamp":
      return (text) => (isCount(text) ? BigInt(text) : ticksOf(text, kind.digits));
    case "clock":
      return (text) => sized(ticksOf(`1970-01-01T${text}`, kind.digits));
    case "uuid":
      return String;
    case "bytes":
      if (binary)
        return (text) => Uint8Array.from(text.slice(2).match(/../g) ?? [], (pair) => Number.parseInt(pair, 16));
      return element.converted_type === "UTF8" ? String : (text) => encoder.encode(text);
  }
}
