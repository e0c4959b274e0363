import type { Plugin } from "vite";

/** Fails the build if a chunk imports an entry, which WebKit would then evaluate a second time in a worker. */
export function entryCheck(): Plugin {
  return {
    name: "lacuna-entry-check",
    generateBundle(_, bundle): void {
      const chunks = Object.values(bundle).filter((file) => file.type === "chunk");
      for (const { fileName: entry } of chunks.filter(({ isEntry }) => isEntry)) {
        const importer = chunks.find((chunk) => [...chunk.imports, ...chunk.dynamicImports].includes(entry));
        if (importer) this.error(`${importer.fileName} imports the entry ${entry}; move the entry's code to a chunk.`);
      }
    },
  };
}
