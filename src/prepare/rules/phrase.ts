/** A typed rule as tokens. Kinds of rule match its shape; nothing in it is ever run. */
import { LacunaError } from "../../errors.ts";
import { suggestion } from "../../suggest.ts";

export interface Phrase {
  /** The tokens with a space between them: C for a column, N for a number, T for other text, and signs and words. */
  shape: string;
  columns: string[];
  numbers: number[];
  /** Each token as it was written, without quotes. */
  texts: string[];
}

const WORDS = ["in", "or", "and", "is", "at", "if", "never", "falls", "constant", "wraps", "empty"];
const SIGNS: Record<string, string> = { "≤": "<=", "≥": ">=", "==": "=", "×": "*", "÷": "/", "−": "-", "**": "^" };
const TOKEN =
  /^(?:(["'`])(?<quoted>.*?)\1|(?<number>(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)(?![\p{L}_])|(?<sign><=|>=|==|\*\*|[-<>=+*/^,()≤≥×÷−])|(?<word>[^\s<>=+*/^,()≤≥×÷−]+))/iu;

function longestNameAt(text: string, names: string[]): string | undefined {
  const whole = (name: string): boolean => text.startsWith(name) && !/^[\p{L}\p{N}_.]/u.test(text.slice(name.length));
  // A column called 100 must be quoted, or no rule could use that number.
  return names.filter((name) => Number.isNaN(Number(name)) && whole(name)).sort((a, b) => b.length - a.length)[0];
}

export function phraseOf(text: string, names: string[]): Phrase {
  const phrase: Phrase = { shape: "", columns: [], numbers: [], texts: [] };
  const shape: string[] = [];
  for (let rest = text.trim(); rest; ) {
    const bare = longestNameAt(rest, names);
    const match = TOKEN.exec(rest);
    const { quoted, number, sign, word = "" } = match?.groups ?? {};
    const written = bare ?? quoted ?? number ?? sign ?? word;
    rest = rest.slice(bare?.length ?? match?.[0].length ?? rest.length).trimStart();
    if (bare !== undefined || (quoted !== undefined && names.includes(quoted))) {
      shape.push("C");
      phrase.columns.push(written);
    } else if (number) {
      // A minus that follows no value belongs to the number.
      const negative = shape.at(-1) === "-" && !["C", "N", ")"].includes(shape.at(-2) ?? "");
      if (negative) for (const list of [shape, phrase.texts]) list.pop();
      shape.push("N");
      phrase.numbers.push(negative ? -Number(number) : Number(number));
      phrase.texts.push(negative ? `-${number}` : number);
      continue;
    } else if (sign) shape.push(SIGNS[sign] ?? sign);
    else if (WORDS.includes(word.toLowerCase())) shape.push(word.toLowerCase());
    else if (shape.includes("if") && shape.includes("=")) shape.push("T");
    else
      throw new LacunaError(`The rule "${text}" names no modelled column "${written}"; ${suggestion(written, names)}`);
    phrase.texts.push(written);
  }
  return { ...phrase, shape: shape.join(" ") };
}
