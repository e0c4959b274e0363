import { download, stemOf } from "../ui/download.ts";
import { lab } from "./lab.ts";
import { layRulings } from "./rulings.ts";
import { getState } from "./store.ts";

export async function downloadReport(runs: number[]): Promise<void> {
  await layRulings(runs);
  download(`${stemOf(getState().source?.name ?? "data")}-audit.html`, await lab.report(runs));
}
