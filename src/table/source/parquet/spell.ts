/** Parquet's values as text that gives each of them back exactly. `output/parquet/values.ts` is the way back. */
import { formatIso } from "../../time/format.ts";
import { kindOf } from "./kinds.ts";
import type { StoredColumn } from "./stored.ts";

type Whole = number | bigint;

const utf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

function hex(bytes: Uint8Array): string {
  return `0x${Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
}

export function isText(value: unknown): boolean {
  try {
    return !(value instanceof Uint8Array) || !utf8.decode(value).includes("\0");
  } catch {
    return false;
  }
}

/** The fewest digits that mean this value, so that a 32-bit 0.1 is not 0.10000000149. */
function floatText(value: number, bits: number): string {
  if (Object.is(value, -0)) return "-0";
  let short = value;
  for (let digits = 6; bits === 32 && digits <= 9; digits++) {
    short = Number(value.toPrecision(digits));
    if (Math.fround(short) === value) break;
  }
  // Written out, so many digits would be taken for an identifier.
  return Math.abs(short) >= 1e15 ? short.toExponential() : String(short);
}

function decimalText(value: Whole | Uint8Array, scale: number): string {
  const units =
    value instanceof Uint8Array ? BigInt.asIntN(8 * value.length, BigInt(`0x0${hex(value).slice(2)}`)) : BigInt(value);
  const digits = String(units < 0n ? -units : units).padStart(scale + 1, "0");
  const point = digits.length - scale;
  // A wide scale's zeros would make the number look too long to hold.
  const fraction = digits.slice(point).replace(/(?<=\d\d)0+$/, "");
  return `${units < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && "."}${fraction}`;
}

/** All of a column's times show as many decimals of a second as any of them needs. */
function timeSpeller(values: unknown[], digits: number): (value: Whole) => string {
  const second = 10n ** BigInt(digits);
  const fits = (shown: number): boolean => {
    const step = 10n ** BigInt(digits - shown);
    return values.every((value) => value === null || BigInt(value as Whole) % step === 0n);
  };
  const shown = [0, 3, 6, 9].find(fits);
  return (value) => {
    const fraction = ((BigInt(value) % second) + second) % second;
    const whole = formatIso(Number((BigInt(value) - fraction) / second) * 1000, true);
    return shown ? `${whole}.${String(fraction).padStart(digits, "0").slice(0, shown)}` : whole;
  };
}

/** Databases mark "always" with the largest time there is, which no calendar holds; it stays a plain count. */
function orCount(spell: (value: Whole) => string): (value: Whole) => string {
  return (value) => {
    try {
      return spell(value);
    } catch {
      return String(value);
    }
  };
}

export function spellerOf({ element, binary }: StoredColumn, values: unknown[]): (value: never) => string {
  const kind = kindOf(element);
  switch (kind.is) {
    case "float":
      return (value: number) => floatText(value, kind.bits);
    case "integer":
      return kind.signed ? String : (value: Whole) => String(BigInt.asUintN(kind.bits, BigInt(value)));
    case "decimal":
      return (value: Whole | Uint8Array) => decimalText(value, kind.scale);
    case "date":
      return orCount((days) => formatIso(Number(days) * 86_400_000, false));
    case "timestamp": {
      const spell = timeSpeller(values, kind.digits);
      return orCount((value) => spell(value) + (kind.utc ? "Z" : ""));
    }
    case "clock": {
      const spell = timeSpeller(values, kind.digits);
      return (value: Whole) => spell(value).replace("1970-01-01T", "").replace("1970-01-02T00", "24");
    }
    case "bytes":
      return binary ? hex : (value: Uint8Array) => utf8.decode(value);
    default:
      return String;
  }
}
