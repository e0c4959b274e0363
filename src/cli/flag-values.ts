/** Readers for the values of flags. Commander names the flag when one throws. */
import { InvalidArgumentError, Option } from "commander";
import type { RunOptions } from "../library/options.ts";
import type { Settings } from "../models/settings.ts";

export function wholeNumber(min: number, max: number): (text: string) => number {
  return (text) => {
    if (/^-?\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    throw new InvalidArgumentError(`Use a whole number from ${min} to ${max}.`);
  };
}

export function formatOption(otherwise: string): Option {
  return new Option("--format <name>", `what to write (default: by the name after -o, or else ${otherwise})`).choices([
    "csv",
    "parquet",
  ]);
}

export function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

export function share(text: string): number {
  if (Number(text) > 0 && Number(text) < 1) return Number(text);
  throw new InvalidArgumentError("Use a share between 0 and 1, such as 0.9.");
}

export function addSetting(text: string, earlier: Settings = {}): Settings {
  const match = /^([^=]+)=(.*)$/.exec(text);
  if (!match) throw new InvalidArgumentError("Use KEY=VALUE.");
  return { ...earlier, [match[1]]: match[2] };
}

export function addBounds(text: string, earlier: RunOptions["bounds"] = {}): RunOptions["bounds"] {
  const match = /^(.+)=([^:=]*):([^:=]*)$/.exec(text);
  const [min, max] = [match?.[2], match?.[3]].map((end) => (end ? Number(end) : undefined));
  if (!match || Number.isNaN(min) || Number.isNaN(max)) {
    throw new InvalidArgumentError("Use COLUMN=MIN:MAX; either end may be left out.");
  }
  const own = earlier[match[1]];
  return { ...earlier, [match[1]]: { min: min ?? own?.min, max: max ?? own?.max } };
}
