/** Short ways to declare the settings that are kept behind "More settings". */
import type { Setting } from "../../settings.ts";

export function wholeSetting(label: string, min: number, max: number, hint: string): Setting {
  return { kind: "integer", min, max, label, hint, advanced: true };
}

export function numberSetting(label: string, min: number, max: number, hint: string): Setting {
  return { kind: "number", min, max, label, hint, advanced: true };
}

export function switchSetting(label: string, hint: string): Setting {
  return { kind: "switch", label, hint, advanced: true };
}
