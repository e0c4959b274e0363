import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";
import { VitePWA } from "vite-plugin-pwa";
import { contentSecurity } from "./scripts/content-security-plugin.ts";
import { entryCheck } from "./scripts/entry-check-plugin.ts";
import { samples } from "./scripts/samples-plugin.ts";

export default defineConfig({
  // Relative addresses let the build be served from any folder.
  base: "./",
  plugins: [
    react(),
    samples(),
    contentSecurity(),
    VitePWA({
      injectRegister: false,
      manifest: {
        name: "Lacuna",
        short_name: "Lacuna",
        theme_color: "#1565c8",
        icons: [{ src: "icon.svg", sizes: "any" }],
      },
      workbox: {
        globPatterns: ["**/*.{html,js,css,wasm,csv,woff2}"],
        maximumFileSizeToCacheInBytes: 5e6,
        clientsClaim: true,
      },
    }),
  ],
  worker: {
    format: "es",
    plugins: () => [entryCheck()],
    // Left alone, the bundler would fold this module and all that it imports into the entry.
    rolldownOptions: { output: { codeSplitting: { groups: [{ name: "roles", test: /workers[\\/]roles/ }] } } },
  },
  server: { host: "127.0.0.1" },
  // TensorFlow.js is one large chunk, which only workers load.
  build: {
    outDir: "dist/app",
    target: "es2023",
    chunkSizeWarningLimit: 1500,
    assetsInlineLimit: 0,
    rolldownOptions: { checks: { bundlerTimings: false } },
  },
});
