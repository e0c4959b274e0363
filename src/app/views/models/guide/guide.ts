export interface ModelGuide {
  /** In the order that data passes them. The one at `own` is the model's own idea. */
  parts: string[];
  own: number;
  tex: string;
  meaning: string;
  /** The figures to read, each by how its title begins, with what to look for. */
  order: Record<string, string>;
}

export type Guides = Record<string, ModelGuide | undefined>;
