/** What a single cell looks like, before its column is known. */
import { isNumber } from "../columns/parse-number.ts";
import { matchStamp } from "../time/patterns.ts";

export function isData(text: string): boolean {
  return isNumber(text) || matchStamp(text) !== null;
}

const unit =
  /^(?:[[(].*[\])]|[%‰°º$€£].{0,6}|deg.*|units?|[yYmMdDhHsS:/. -]{6,}|(?:[kMGmµμunchd]?(?:m|g|s|l|L|W|Wh|V|A|Pa|Hz|J|N|bar|mol|S)|[CFKh]|min|pp[mbt]|psi|rpm|mph|kph|kn|knots|ft|in|lbs?|mmHg|bpm|dB|lux|UTC|USD|EUR|GBP|percent|counts|(?:met(?:er|re)|second|minute|hour|day|year)s|celsius)[²³23]?(?:[/ ·*^].{1,12})?)$/;

export function isUnit(text: string): boolean {
  return unit.test(text);
}

/** `#N/A` and `#12` are cells; `# note` and `#note` are comments. */
export function isComment(cells: string[]): boolean {
  return (
    /^(?:#(?:\s|#|$)|\/\/|% )/.test(cells[0]) || (/^#\p{L}[^/!?]*$/u.test(cells[0]) && !cells.slice(1).some(Boolean))
  );
}

/** A rule such as `-----` or `|---|---|` under a header. */
export function isRule(cells: string[]): boolean {
  return cells.some((cell) => cell.length > 2) && cells.every((cell) => /^(?::?[-=_+ ]{3,}:?)?$/.test(cell));
}
