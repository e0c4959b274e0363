import { findProgram } from "./find-program.ts";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "chrome.exe"];

/** The browser named by LACUNA_CHROMIUM, else one on the PATH, else undefined for Playwright's own. */
export function findChromium(): string | undefined {
  return process.env.LACUNA_CHROMIUM || findProgram(...NAMES);
}

export const QUIET_FLAGS = ["--disable-background-networking", "--disable-component-update", "--disable-quic"];

/** These give WebGPU a software adapter where there is no GPU. */
export const WEBGPU_FLAGS = ["--enable-unsafe-webgpu", "--use-webgpu-adapter=swiftshader"];
