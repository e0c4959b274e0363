/** Our own scanner, because CSV libraries return the values of fields and not where they stand. */
import { LacunaError } from "../../errors.ts";
import { checkCells, limits } from "../limits.ts";
import { type Grid, lineAt } from "./grid.ts";

const [tab, lineFeed, carriageReturn, space, quote] = [9, 10, 13, 32, 34];

class Positions {
  items = new Int32Array(1024);
  length = 0;

  push(position: number): void {
    if (this.length === this.items.length) {
      // Titles and trailing separators are fields too, so the exact limit is checked once the table is known.
      if (this.length > 1.5 * limits.cells) checkCells(this.length, "The file");
      const grown = new Int32Array(this.length * 2);
      grown.set(this.items);
      this.items = grown;
    }
    this.items[this.length++] = position;
  }

  done(): Int32Array {
    return this.items.subarray(0, this.length);
  }
}

/** The position after the quote that closes the one at `open`, or -1. */
function afterQuoted(text: string, open: number): number {
  let at = text.indexOf('"', open + 1);
  while (at >= 0 && text.charCodeAt(at + 1) === quote) at = text.indexOf('"', at + 2);
  return at < 0 ? -1 : at + 1;
}

function isBlank(code: number): boolean {
  return code === space || code === tab;
}

/** Cuts text at a separator, or at runs of spaces. A `sample` may end inside quotes. */
export function scan(text: string, separator: string, sample = false): Grid {
  const [firstField, starts, ends] = [new Positions(), new Positions(), new Positions()];
  const mark = separator.charCodeAt(0);
  const spaced = mark === space;
  const otherMark = spaced ? tab : mark;
  // Old DOS programs end a file with Ctrl-Z.
  const length = text.endsWith("\x1a") ? text.length - 1 : text.length;
  for (let at = 0; at < length; at++) {
    firstField.push(starts.length);
    const comment = text.startsWith("# ", at);
    for (;;) {
      starts.push(at);
      let code = text.charCodeAt(at);
      while (code === space || (spaced && code === tab)) code = text.charCodeAt(++at);
      if (code === quote && !comment) {
        const after = afterQuoted(text, at);
        if (after < 0 && !sample) {
          throw new LacunaError(
            `The quote that opens on line ${lineAt(text, at)} is never closed; close or remove it.`,
          );
        }
        at = after < 0 ? length : after;
      }
      for (; at < length; at++) {
        code = text.charCodeAt(at);
        if (code === mark || code === otherMark || code === lineFeed || code === carriageReturn) break;
      }
      if (spaced) {
        let next = at;
        while (isBlank(text.charCodeAt(next))) next++;
        code = text.charCodeAt(next);
        if (next >= length || code === lineFeed || code === carriageReturn) at = next;
      }
      ends.push(at);
      if (at >= length || code === lineFeed || code === carriageReturn) break;
      at++;
    }
    // Text mode on Windows can double the carriage return.
    if (text.startsWith("\r\r\n", at)) at += 2;
    else if (text.startsWith("\r\n", at)) at++;
  }
  const records = firstField.length;
  firstField.push(starts.length);
  return { text, separator, records, firstField: firstField.done(), starts: starts.done(), ends: ends.done() };
}

/** Cuts every line at the same positions. A line that has no space at one of them, such as a title, stays whole. */
export function scanAtGutters(text: string, gutters: number[]): Grid {
  const [firstField, starts, ends] = [new Positions(), new Positions(), new Positions()];
  for (const { 1: line, index } of text.matchAll(/(?!$)([^\r\n]*)(?:\r\n|\r|\n|$)/g)) {
    firstField.push(starts.length);
    starts.push(index);
    const cuts = gutters.filter((gutter) => gutter < line.length);
    for (const cut of cuts.every((gutter) => line[gutter] === " ") ? cuts : []) {
      ends.push(index + cut);
      starts.push(index + cut + 1);
    }
    ends.push(index + line.length);
  }
  const records = firstField.length;
  firstField.push(starts.length);
  return { text, separator: " ", records, firstField: firstField.done(), starts: starts.done(), ends: ends.done() };
}
