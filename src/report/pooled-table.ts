import type { PooledAnalysis, PooledTerm } from "../audit/inference/analysis.ts";
import { formatNumber, formatPercent } from "../chart/format.ts";
import type { TextCell, TextTable } from "./score-tables.ts";

type Figure = PooledTerm["completeCase"];

function figureCell(figure: Figure): TextCell {
  return figure ? [formatNumber(figure.estimate), figure.interval.map((end) => formatNumber(end)).join(" to ")] : "–";
}

export function signed(value: number): string {
  return `${value > 0 ? "+" : ""}${formatNumber(value)}`;
}

export function pooledTable({ title, terms, rows, completeRows, shift }: PooledAnalysis): TextTable {
  return {
    title,
    hint: `Each draw's ${formatNumber(rows)} rows are analysed alone and pooled by Rubin's rules; ${formatNumber(completeRows)} had no gap. Ranges are 95% intervals. Missing information is the share of the variance that the gaps cause.`,
    head: [
      "Term",
      "Pooled",
      ...(shift ? [`Shifted by ${signed(shift.by)}`] : []),
      "Complete rows only",
      "Standard error",
      "Missing information",
    ],
    rows: terms.map((term) => [
      term.term,
      ...[term, ...(shift ? [term.shifted] : []), term.completeCase].map(figureCell),
      formatNumber(term.standardError),
      formatPercent(term.missingInformation),
    ]),
  };
}

/** What a shift does to the conclusions. Null without one. */
export function shiftSentence({ shift, terms, model }: PooledAnalysis): string | null {
  if (!shift) return null;
  const supposing = `If the missing values of ${shift.column} are really ${formatNumber(Math.abs(shift.by))} ${shift.by < 0 ? "lower" : "higher"} than drawn`;
  if (model === "means") {
    const moved = terms.filter(
      ({ shifted, interval: [low, high] }) => shifted && (shifted.estimate < low || shifted.estimate > high),
    );
    return moved.length > 0
      ? `${supposing}, these leave their intervals: ${moved.map(({ term }) => `“${term}”`).join("; ")}.`
      : `${supposing}, every mean stays within its interval.`;
  }
  const signOf = (figure: Figure): string =>
    figure && figure.interval[0] > 0 ? "above 0" : figure && figure.interval[1] < 0 ? "below 0" : "not clear of 0";
  const changed = terms.slice(1).filter((term) => signOf(term) !== signOf(term.shifted));
  return changed.length > 0
    ? `${supposing}, the conclusion changes: ${changed.map(({ term, shifted }) => `“${term}” is then ${signOf(shifted)}`).join("; ")}.`
    : `${supposing}, every slope's conclusion stands.`;
}
