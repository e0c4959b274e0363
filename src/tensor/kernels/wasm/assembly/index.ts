export { multiply } from "./product.ts";
export { setScratch } from "./scratch.ts";
