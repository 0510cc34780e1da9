/** A browser may ask where to save the file before it reads the URL. */
const URL_LIFETIME_MS = 60_000;

/** Hands a file to the browser to save. */
export function download(name: string, blob: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MS);
}
