/**
 * The one script behind every worker of the app, so that they share their chunks. It must hold no code: WebKit
 * evaluates a worker's entry a second time when a lazy chunk imports it.
 */
import "./roles.ts";
