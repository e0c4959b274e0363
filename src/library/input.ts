import { type NamedBytes, type OpenSource, openSource } from "../engine/source.ts";
import { LacunaError } from "../errors.ts";
import type { Input, RunOptions } from "./options.ts";

function named(name: string, input: Input): NamedBytes {
  if (input instanceof Uint8Array) return { name, bytes: input };
  if (typeof input !== "string") throw new LacunaError(`${name} must be a file's text or its bytes.`);
  if (/^[^\r\n]*\.\w{1,6}$/.test(input) && !/[,;{[]/.test(input)) {
    throw new LacunaError(`${name} looks like a path; give the file's contents, as in await readFile("${input}").`);
  }
  return { name, bytes: new TextEncoder().encode(input) };
}

/** There is nobody to ask, so a file that is truly ambiguous is refused with the options that would settle it. */
export async function openInput(input: Input, { read = {}, places }: RunOptions): Promise<OpenSource> {
  const source = await openSource({
    ...named("The input", input),
    options: read,
    places: places === undefined ? undefined : named("The table of places", places),
  });
  const open = source.table.questions.find(({ topic }) => topic !== "encoding");
  if (!open) return source;
  const answers = open.choices.map(({ label, options }) => `${JSON.stringify(options)} for ${label}`);
  throw new LacunaError(`${open.text} Set the option read to ${answers.join(", or ")}.`);
}
