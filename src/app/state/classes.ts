import { download, stemOf } from "../ui/download.ts";
import { lab } from "./lab.ts";
import { useStore } from "./store.ts";

export async function downloadClasses(run: number): Promise<void> {
  const text = await lab.exportClasses(run);
  download(`${stemOf(useStore.getState().source?.name ?? "data")}-classes.csv`, new Blob([text], { type: "text/csv" }));
}
