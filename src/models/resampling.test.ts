import { expect, it } from "vitest";
import { unrepeated } from "../numeric/random.ts";
import { range } from "../numeric/summary.ts";
import { waves } from "../testing/data.ts";
import { fitAndFill } from "../testing/fill.ts";
import { asked, HORIZON } from "../testing/forecasts.ts";
import { findModel } from "./registry.ts";

it("moves a repeated pick on, and repeats only when nothing is free", () => {
  expect(unrepeated([2, 0, 2, 2, 1], 4)).toEqual([2, 0, 3, 1, 1]);
});

// One short column has so few past errors that 20 free picks among them would nearly always repeat one.
it.each(["ridge", "last-value", "seasonal-naive", "auto"])("%s takes each past error once", async (id) => {
  const data = waves(80, 1);
  const order = { task: "forecast", horizon: HORIZON, asked: asked(data), draws: 20 };
  const { values } = await fitAndFill(findModel(id), data, order);
  const paths = range(20).map((draw) => values.filter((_, at) => at % 20 === draw).join());
  expect(new Set(paths).size).toBe(20);
});
