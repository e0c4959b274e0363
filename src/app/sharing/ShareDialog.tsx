import { type ReactElement, useState } from "react";
import { PARTS, type Part } from "../state/names.ts";
import { getState, setState, useStore } from "../state/store.ts";
import { Dialog } from "../ui/Dialog.tsx";
import { SwitchField } from "../ui/fields.tsx";
import { linkOf } from "./describe.ts";
import { encodeLink, type Link } from "./link.ts";

const PART_TITLES: Record<Part, string> = {
  header: "Header",
  data: "Data",
  hide: "Hiding",
  model: "Model",
  run: "Run button",
  tabs: "Views",
  transport: "Transport",
  verdict: "Verdict",
};

function Copyable({ label, text }: { label: string; text: string }): ReactElement {
  const [copied, setCopied] = useState<{ text: string; done: boolean } | null>(null);
  const copy = async (): Promise<void> => {
    const done = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    setCopied({ text, done });
  };
  return (
    <div className="row">
      <input
        className="input grow copyable"
        aria-label={label}
        readOnly
        value={text}
        onFocus={({ target }) => target.select()}
      />
      <button type="button" className="button" onClick={copy}>
        {copied?.text !== text ? "Copy" : copied.done ? "Copied" : "Select it to copy"}
      </button>
    </div>
  );
}

export default function ShareDialog({ onClose }: { onClose(): void }): ReactElement {
  const large = useStore((state) => state.largeType);
  const [link] = useState(() => linkOf(getState()));
  const [leftOut, setLeftOut] = useState<Part[]>(["header", "data"]);
  const addressOf = (changes: Link): string => new URL(encodeLink({ ...link, large, ...changes }), location.href).href;
  const frame = `<iframe src="${addressOf({ embed: leftOut }).replaceAll("&", "&amp;")}" title="Lacuna" width="100%" height="760"></iframe>`;
  return (
    <Dialog title="Share" onClose={onClose}>
      <p className="muted">
        {link.lesson && "The link opens this page of the lesson."}
        {link.sample && "The link holds the sample, the mask, the model, its settings, the seed and this view."}
        {link.file &&
          "The link holds your settings, but nothing of your file, nor your overrides of how it is read. It asks for the same file."}
        {link.run && " The model trains again when it is opened."}
      </p>
      <Copyable label="Link" text={addressOf({})} />
      <SwitchField label="Presenter mode: large type" value={large} onChange={(largeType) => setState({ largeType })} />
      <h3>Embed in a page</h3>
      <fieldset className="chips" aria-label="Parts shown">
        {PARTS.map((part) => (
          <button
            key={part}
            type="button"
            className="chip"
            aria-pressed={!leftOut.includes(part)}
            onClick={() =>
              setLeftOut(leftOut.includes(part) ? leftOut.filter((other) => other !== part) : [...leftOut, part])
            }
          >
            {PART_TITLES[part]}
          </button>
        ))}
      </fieldset>
      <p className="muted small">The parts that are lit are shown.</p>
      <Copyable label="Embed code" text={frame} />
    </Dialog>
  );
}
