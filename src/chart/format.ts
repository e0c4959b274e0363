import { format } from "d3";

const grouped = format(",.0f");
const precise = format(",.4~r");
const scientific = format(".3~e");

/** About four significant digits, and never fewer than the whole part has. */
export function formatNumber(value: number | null | undefined): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return "–";
  const size = Math.abs(value);
  if (size >= 1e10 || (size > 0 && size < 1e-4)) return scientific(value);
  return size >= 1000 ? grouped(value) : precise(value);
}

/** A score, to a fixed three decimals so that columns of them line up. */
export function formatScore(value: number | null | undefined): string {
  return typeof value === "number" && Math.abs(value) < 1000 ? value.toFixed(3) : formatNumber(value);
}

export function formatPercent(share: number | null | undefined, decimals = 0): string {
  return typeof share === "number" && Number.isFinite(share) ? `${(100 * share).toFixed(decimals)}%` : "–";
}

/** A moment in ISO order, without the parts of the time that are zero. */
export function formatMoment(milliseconds: number): string {
  const text = new Date(Math.round(milliseconds)).toISOString().slice(0, -5);
  return text.replace(/:00$/, "").replace("T00:00", "").replace("T", " ");
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}
