/** A model declares its settings once; controls, `--set` keys and docs derive from the table. */

interface Described {
  label: string;
  hint: string;
  /** Kept behind "More settings" in the app. */
  advanced?: boolean;
  /** Affects drawing alone, so it may be changed on a fitted model. */
  drawing?: boolean;
}

export type Setting = Described &
  (
    | { kind: "number" | "integer"; min: number; max: number }
    | { kind: "switch" }
    | { kind: "choice"; options: readonly { value: string; label: string }[] }
  );

export type SettingValue = number | boolean | string;
export type Settings = Record<string, SettingValue>;
export type SettingsTable<Values extends Settings> = { [Key in keyof Values]: Setting };
export type Preset = "quick" | "paper";
