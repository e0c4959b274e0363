import type { D3vaeProbe } from "../../../../models/d3vae/probe.ts";
import type { WindowColumn } from "../shared/window-column.ts";

export interface PartProps {
  probe: D3vaeProbe;
  column: WindowColumn;
}
