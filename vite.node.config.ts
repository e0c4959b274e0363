import { defineConfig } from "vite";

/** The command, its worker threads and the library. Dependencies stay outside the bundle. */
export default defineConfig({
  publicDir: false,
  build: {
    ssr: true,
    target: "node20",
    outDir: "dist/node",
    rolldownOptions: {
      input: { cli: "src/cli/main.ts", index: "src/index.ts", "draw-thread": "workers/draw-thread.ts" },
      output: { chunkFileNames: "[name]-[hash].js" },
    },
  },
});
