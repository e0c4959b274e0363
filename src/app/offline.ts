/** Stores the whole app, so that it runs with no network after one visit. */
import { registerSW } from "virtual:pwa-register";
import { setState } from "./state/store.ts";

/** A new version waits until every tab is closed, so no tab ever loses the scripts that it is running on. */
export function keepOffline(): void {
  registerSW({
    onNeedRefresh: () =>
      setState({
        notice: "A new version of Lacuna is ready. It starts once all its tabs are closed, and your projects stay.",
      }),
  });
}
