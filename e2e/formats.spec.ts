import { expect } from "@playwright/test";
import { parquetReadObjects } from "hyparquet";
import { parquetWriteBuffer } from "hyparquet-writer";
import { workbook } from "../src/table/testing.ts";
import { exported, openApp, test, upload } from "./app.ts";

test("opens a large workbook and a Parquet file under the page's policy, and exports Parquet and draws", async ({
  page,
}) => {
  await openApp(page);
  // Half a megabyte of XML, at which an unzipper would rather start a worker of its own.
  const rows = Array.from({ length: 7000 }, (_, row) => `${row % 97},${Math.sin(row)}`);
  await upload(page, "large.xlsx", Buffer.from(workbook({ Data: `a,b / ${rows.join(" / ")}` })));

  const time = Array.from({ length: 120 }, (_, row) => new Date(Date.UTC(2024, 0, 1, row)));
  const flow = time.map((_, row) => (row % 17 === 5 ? null : Math.fround(Math.sin(row / 4))));
  const columnData = [
    { name: "time", data: time },
    { name: "flow", data: flow, type: "FLOAT" as const },
  ];
  await upload(page, "river.parquet", Buffer.from(parquetWriteBuffer({ columnData })));
  const file = new Uint8Array(await exported(page, "Download the filled table")).buffer;
  expect(await parquetReadObjects({ file })).toEqual(
    time.map((stamp, row) => ({ time: stamp, flow: flow[row] ?? expect.any(Number) })),
  );
  const draws = String(await exported(page, "Download every draw"));
  expect(draws).toContain("\n0,6,2024-01-01T05:00:00Z,\n");
  expect(draws).toMatch(/\n1,6,2024-01-01T05:00:00Z,[\d.]+\n/);
});
