import { withoutFlag } from "../columns/flags.ts";
import { isNumber } from "../columns/parse-number.ts";
import { counted } from "../wording.ts";

/** Whether a spreadsheet would run the text. Signed numbers, and dashes that mark a gap, are harmless. */
export function isFormula(text: string): boolean {
  if (!/^\s*[-=+@＝＋－＠]/.test(text)) return false;
  return !/^\s*(?:[-+=]+|[-+](?:inf|infinity|nan))\s*$/i.test(text) && !isNumber(withoutFlag(text.trim()));
}

/** A leading apostrophe makes a spreadsheet show the text. */
export function neutralised(text: string): string {
  return isFormula(text) ? `'${text}` : text;
}

export function formulaNotes(count: number): string[] {
  return count > 0
    ? [`Put an apostrophe before ${counted(count, "cell")} that a spreadsheet would run as a formula.`]
    : [];
}
