export function download(name: string, contents: Blob | Uint8Array | string): void {
  const address = URL.createObjectURL(new Blob([contents as BlobPart]));
  Object.assign(document.createElement("a"), { href: address, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(address), 60_000);
}

/** A file's name without its endings. */
export function stemOf(name: string): string {
  return name.replace(/\.gz$/i, "").replace(/\.\w{1,6}$/, "");
}
