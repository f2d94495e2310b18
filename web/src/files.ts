// Files from the user, and to the user.
import { useEffect } from "preact/hooks";
import type { Download } from "./answers";

// Python refuses far less, with the reason. This only keeps a film out of memory.
const MOST_BYTES = 64e6;

export async function bytesOf(file: File): Promise<Uint8Array> {
  try {
    return new Uint8Array(await file.slice(0, MOST_BYTES).arrayBuffer());
  } catch {
    throw new Error(`${file.name} cannot be read. Choose a file, not a folder.`);
  }
}

export function contentOf({ base64 }: Download): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let n = 0; n < text.length; n++) bytes[n] = text.charCodeAt(n);
  return bytes;
}

export function save(file: Download): string {
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([contentOf(file)], { type: "application/octet-stream" }));
  anchor.download = file.name;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
  return `Downloaded ${file.name}. ${file.warning}`;
}

/** Anywhere on the page. */
export function useDrop(take: (files: File[]) => void) {
  useEffect(() => {
    const drop = ({ dataTransfer }: DragEvent) => dataTransfer?.files.length && take([...dataTransfer.files]);
    addEventListener("drop", drop);
    return () => removeEventListener("drop", drop);
  }, [take]);
}

// A browser would leave the page to show a dropped file.
for (const name of ["dragover", "drop"] as const) {
  addEventListener(name, (event) => event.dataTransfer?.types.includes("Files") && event.preventDefault());
}
