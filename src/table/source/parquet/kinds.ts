/** What a Parquet column holds, whether the older converted types or the newer logical ones say so. */
import type { SchemaElement } from "hyparquet";

export type Kind =
  | { is: "boolean" | "date" | "uuid" | "bytes" }
  | { is: "float"; bits: number }
  | { is: "integer"; bits: number; signed: boolean }
  | { is: "decimal"; scale: number; precision: number }
  /** `digits` are those of a second. */
  | { is: "timestamp"; digits: number; utc: boolean }
  | { is: "clock"; digits: number };

const DIGITS: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };

export function kindOf({
  type,
  converted_type,
  logical_type: logical,
  scale = 0,
  precision = 38,
}: SchemaElement): Kind {
  const [, older, detail] = /^([A-Z]+)_?(.*)/.exec(converted_type ?? "") ?? [];
  if (logical?.type === "DECIMAL") return { is: "decimal", scale: logical.scale, precision: logical.precision };
  if (older === "DECIMAL") return { is: "decimal", scale, precision };
  if (logical?.type === "DATE" || older === "DATE") return { is: "date" };
  if (logical?.type === "TIMESTAMP")
    return { is: "timestamp", digits: DIGITS[logical.unit], utc: logical.isAdjustedToUTC };
  if (older === "TIMESTAMP") return { is: "timestamp", digits: DIGITS[detail], utc: true };
  if (type === "INT96") return { is: "timestamp", digits: 9, utc: false };
  if (logical?.type === "TIME") return { is: "clock", digits: DIGITS[logical.unit] };
  if (older === "TIME") return { is: "clock", digits: DIGITS[detail] };
  if (logical?.type === "INTEGER") return { is: "integer", bits: logical.bitWidth, signed: logical.isSigned };
  if (older === "INT" || older === "UINT") return { is: "integer", bits: Number(detail), signed: older === "INT" };
  if (type === "INT32" || type === "INT64") return { is: "integer", bits: type === "INT32" ? 32 : 64, signed: true };
  if (logical?.type === "FLOAT16") return { is: "float", bits: 16 };
  if (type === "FLOAT" || type === "DOUBLE") return { is: "float", bits: type === "FLOAT" ? 32 : 64 };
  return { is: logical?.type === "UUID" ? "uuid" : type === "BOOLEAN" ? "boolean" : "bytes" };
}

/** The library turns decimals, times and JSON into JavaScript's own values, which lose digits; bare, they pass whole. */
export function bare(element: SchemaElement): SchemaElement {
  return { ...element, converted_type: undefined, logical_type: undefined };
}
