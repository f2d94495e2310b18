// The report over the page, to read, save or print.
import { useEffect, useRef } from "preact/hooks";
import type { Download } from "./answers";
import { contentOf, save } from "./files";

export function Report({ file, close }: { file: Download; close: () => void }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const frame = useRef<HTMLIFrameElement>(null);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} onClose={close} aria-label="Report">
      <div class="chips">
        <button type="button" class="main" onClick={() => save(file)}>
          Save
        </button>
        <button type="button" onClick={() => frame.current?.contentWindow?.print()}>
          Print
        </button>
        <button type="button" onClick={() => dialog.current?.close()}>
          Close
        </button>
      </div>
      <iframe
        ref={frame}
        title="Report"
        sandbox="allow-same-origin allow-modals"
        srcdoc={new TextDecoder().decode(contentOf(file))}
      />
    </dialog>
  );
}
