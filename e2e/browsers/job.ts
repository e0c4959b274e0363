/** Runs inside the app's page and does the main job through its controls, so that no browser needs a driver. It imports nothing. */
const TINY_CSDI = {
  Window: 8,
  Width: 8,
  Blocks: 1,
  "Attention heads": 2,
  "Embedding width": 8,
  "Training steps": 20,
  "Sampling steps": 2,
  "Draws per cell": 2,
};
const PATIENCE_MILLISECONDS = 100_000;

const tell = (name: string, value: string) => fetch(`/job/report/${name}`, { method: "POST", body: value });
const all = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
const textOf = (selector: string) => all(selector).reduce((text, { textContent }) => text + textContent, "");
const pause = () => new Promise((resolve) => setTimeout(resolve, 50));

async function until<Found>(what: string, find: () => Found): Promise<NonNullable<Found>> {
  for (const end = performance.now() + PATIENCE_MILLISECONDS; performance.now() < end; await pause()) {
    if (textOf("[role=alert]")) throw new Error(`Waiting for ${what}, the app said: ${textOf("[role=alert]")}`);
    const found = find();
    if (found) return found;
  }
  throw new Error(`Waited in vain for ${what}. The page reads: ${document.body.textContent.slice(0, 1500)}`);
}

async function press(name: string, within = "") {
  const named = (button: HTMLElement) =>
    (button.getAttribute("aria-label") ?? button.textContent).trim().startsWith(name);
  (await until(`the button "${name}"`, () => all(`${within} button:enabled`).find(named))).click();
}

function verdictOn(title: string) {
  const isShown = () => textOf("footer [role=status]").includes(title) && !all(".run-bar [role=progressbar]")[0];
  return until(`a verdict on ${title}`, isShown);
}

async function open(name: string) {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([await (await fetch(`/job/files/${name}`)).blob()], name));
  const input = all("input[aria-label='Data file']")[0] as HTMLInputElement;
  input.files = dataTransfer.files;
  input.dispatchEvent(new Event("change", { bubbles: true }));
  await until(name, () => textOf("header").includes(name));
  await verdictOn("Gaussian diffusion");
}

async function setNumber(label: string, value: number) {
  const find = () => all("aside label").find(({ firstChild }) => firstChild?.textContent === label);
  const input = (await until(`the field "${label}"`, find)).querySelector("input") as HTMLInputElement;
  // React watches the element's own setter, and would take the event for no change.
  Reflect.set(HTMLInputElement.prototype, "value", String(value), input);
  input.dispatchEvent(new Event("input", { bubbles: true }));
  await pause();
  input.dispatchEvent(new KeyboardEvent("keydown", { key: "Enter", bubbles: true }));
  await pause();
}

async function run(title: string) {
  await press(`Run ${title}`);
  await until("the run to start", () => all(".run-bar [role=progressbar]")[0]);
  await verdictOn(title);
}

/** Takes the file from the link that the app presses, since saving it would need a dialog. */
async function exportAs(name: string) {
  let file: Blob | undefined;
  const addressOf = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    file = blob as Blob;
    return addressOf(blob);
  };
  HTMLAnchorElement.prototype.click = () => {};
  await press("Export");
  await press("Download the filled table");
  await fetch(`/job/report/${name}`, { method: "POST", body: await until("the download", () => file) });
  await press("Close", "[role=dialog]");
}

async function firstVisit() {
  await verdictOn("Gaussian diffusion");
  await open("large.xlsx");
  await exportAs("workbook");
  await open("river.csv");
  await run("Auto");
  await exportAs("auto");
  await press("Change model");
  await press("CSDI", "[role=dialog]");
  await until("the model's settings", () => textOf(".run-bar").includes("CSDI"));
  for (const details of all("aside details")) details.setAttribute("open", "");
  for (const [label, value] of Object.entries(TINY_CSDI)) await setNumber(label, value);
  await run("CSDI");
  await exportAs("csdi");
  await press("Projects");
  await until("the work to be kept", () => textOf("[role=dialog]").includes("Your work is kept"));
  sessionStorage.setItem("job.reloaded", "yes");
  location.reload();
}

async function afterReload() {
  await until("the project", () => textOf("header").includes("river.csv"));
  await verdictOn("CSDI");
  await exportAs("reloaded");
  await tell("end", "done");
}

// Without a graphics card, the moving pictures would take a core.
const matches = matchMedia.bind(window);
window.matchMedia = (query) => matches(query.includes("reduced-motion: reduce") ? "all" : query);

addEventListener("error", ({ message }) => tell("end", `The page threw: ${message}`));
addEventListener("securitypolicyviolation", ({ blockedURI }) => tell("end", `The policy refused ${blockedURI}`));
(sessionStorage.getItem("job.reloaded") ? afterReload() : firstVisit()).catch((error) => tell("end", String(error)));
