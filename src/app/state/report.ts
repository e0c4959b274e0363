import { download, stemOf } from "../ui/download.ts";
import { lab } from "./lab.ts";
import { getState } from "./store.ts";

export async function downloadReport(runs: number[]): Promise<void> {
  download(`${stemOf(getState().source?.name ?? "data")}-audit.html`, await lab.report(runs));
}
