/** What the user says about the stages. It is part of an experiment, and so of saved projects. */

export interface Choices {
  /** What not to apply: an id such as "order:low,close", a whole kind such as "order", or "all". */
  off: string[];
  /** The user's own rules, as they were typed. */
  own: string[];
}

export const NO_CHOICES: Choices = { off: [], own: [] };

export const POINTS = ["median", "mean", "draw"] as const;

export type PointChoice = (typeof POINTS)[number];

/** It holds no fitted number, so it names the same thing whatever is hidden. */
export function idOf(kind: string, columns: string[]): string {
  return `${kind}:${columns.join(",")}`;
}

export function isOff({ off }: Choices, kind: string, columns: string[]): boolean {
  return off.includes("all") || off.includes(kind) || off.includes(idOf(kind, columns));
}

/** Whether what an id switches off could be in a file of these columns. */
export function fitsColumns(id: string, names: string[]): boolean {
  const isList = (text: string): boolean =>
    names.some((name) => text === name || (text.startsWith(`${name},`) && isList(text.slice(name.length + 1))));
  return !id.includes(":") || isList(id.slice(id.indexOf(":") + 1));
}
