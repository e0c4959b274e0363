import type { Plugin } from "vite";
import { CONTENT_SECURITY_POLICY } from "../src/content-security.ts";

/** Writes the policy into the built page, so that it holds on any host. Vite's own dev server needs inline scripts. */
export function contentSecurity(): Plugin {
  const attrs = { "http-equiv": "Content-Security-Policy", content: CONTENT_SECURITY_POLICY };
  return { name: "lacuna-content-security", apply: "build", transformIndexHtml: () => [{ tag: "meta", attrs }] };
}
