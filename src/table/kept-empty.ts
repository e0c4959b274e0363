/** The third state of a cell, beside observed and filled: meaningfully missing, and so kept empty. */
import { type Draws, positionOf, selectDraws } from "./draws.ts";

export function isKeptEmpty({ keptEmpty }: Draws, cell: number): boolean {
  return keptEmpty !== undefined && positionOf(keptEmpty, cell) >= 0;
}

/** The draws of the cells that get a value. */
export function filledOnly(draws: Draws): Draws {
  return draws.keptEmpty?.length ? selectDraws(draws, (cell) => !isKeptEmpty(draws, cell)) : draws;
}
