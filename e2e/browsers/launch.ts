/** Starts a browser of the system at an address, with a home of its own and no background networking. */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { findProgram } from "../../scripts/find-program.ts";

export interface SystemBrowser {
  name: string;
  /** The Debian packages that bring it. */
  packages: string;
  /** Undefined when it is not installed. */
  command?(address: string, home: string): string[];
}

function quietFirefox(address: string) {
  const { hostname, port } = new URL(address);
  return {
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.failover_direct": false,
    "network.proxy.allow_bypass": false,
    "network.dns.disabled": true,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "app.normandy.enabled": false,
    "app.update.enabled": false,
    "browser.aboutwelcome.enabled": false,
    "browser.newtabpage.enabled": false,
    "browser.preonboarding.enabled": false,
    "browser.region.update.enabled": false,
    "browser.safebrowsing.malware.enabled": false,
    "browser.safebrowsing.phishing.enabled": false,
    "browser.shell.checkDefaultBrowser": false,
    "browser.startup.homepage_override.mstone": "ignore",
    "datareporting.healthreport.uploadEnabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "dom.push.connection.enabled": false,
    "extensions.update.enabled": false,
    "media.gmp-manager.updateEnabled": false,
    "toolkit.telemetry.enabled": false,
  };
}

function firefox(): SystemBrowser["command"] {
  const program = findProgram("firefox-esr", "firefox");
  if (!program) return undefined;
  return (address, home) => {
    const lines = Object.entries(quietFirefox(address)).map(
      (pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`,
    );
    writeFileSync(join(home, "user.js"), lines.join("\n"));
    return [program, "--headless", "--no-remote", "--window-size=1440,900", "--profile", home, address];
  };
}

/** WebKitGTK's own small browser, which does no networking by itself. */
function webkit(): SystemBrowser["command"] {
  const libraries = existsSync("/usr/lib") ? readdirSync("/usr/lib").map((folder) => join("/usr/lib", folder)) : [];
  const program = libraries.map((folder) => join(folder, "webkit2gtk-4.1", "MiniBrowser")).find(existsSync);
  const display = findProgram("xauth") && findProgram("xvfb-run");
  if (!program || !display) return undefined;
  return (address) => [display, "--auto-servernum", program, "--geometry=1280x900", address];
}

export const SYSTEM_BROWSERS: SystemBrowser[] = [
  { name: "Firefox", packages: "firefox-esr", command: firefox() },
  { name: "WebKit", packages: "webkit2gtk-driver xvfb xauth", command: webkit() },
];

export function launch(command: NonNullable<SystemBrowser["command"]>, address: string) {
  const home = mkdtempSync(join(tmpdir(), "lacuna-browser-"));
  const [program, ...args] = command(address, home);
  const env = {
    PATH: process.env.PATH,
    HOME: home,
    TMPDIR: home,
    NO_AT_BRIDGE: "1",
    WEBKIT_DISABLE_COMPOSITING_MODE: "1",
  };
  // In a group of its own, so that its helpers and its display end with it.
  const child = spawn(program, args, { env, detached: true, stdio: ["ignore", "ignore", "pipe"] });
  const exited = once(child, "exit");
  let log = "";
  child.stderr.on("data", (text) => {
    log = (log + text).slice(-2000);
  });
  const isRunning = () => child.exitCode === null && child.signalCode === null;
  return {
    failure: () => (isRunning() ? undefined : `The browser ended by itself. ${log}`),
    async close() {
      if (isRunning()) process.kill(-(child.pid as number));
      await exited;
      rmSync(home, { recursive: true, force: true, maxRetries: 10, retryDelay: 200 });
    },
  };
}
