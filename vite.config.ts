import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { samples } from "./scripts/samples-plugin.ts";

export default defineConfig({
  // Relative addresses let the build be served from any folder.
  base: "./",
  plugins: [react(), samples()],
  worker: { format: "es" },
  server: { host: "127.0.0.1" },
  // TensorFlow.js is one large chunk, which only workers load.
  build: { outDir: "dist/app", target: "es2023", chunkSizeWarningLimit: 1500 },
});
