import type { D3vaeProbe } from "../../../../models/forecasters/d3vae/probe.ts";
import type { WindowColumn } from "../common/window-column.ts";

export interface PartProps {
  probe: D3vaeProbe;
  column: WindowColumn;
}
