import { useState } from "preact/hooks";
import type { Download, Subject, Table } from "./answers";
import { useDeed } from "./asking";
import { save } from "./files";
import { Said } from "./pieces";
import { ask } from "./python";
import { Report } from "./report";

const KINDS = { step: "STEP", svg: "Drawing", csv: "BOM as CSV", xlsx: "BOM as XLSX", enquiry: "Enquiry" };

export function Downloads({
  subject,
  screws,
  joints = [],
}: {
  subject: Subject;
  screws?: Table | null;
  joints?: string[];
}) {
  const deed = useDeed(JSON.stringify(subject));
  const [report, setReport] = useState<Download | null>(null);
  const button = (kind: string, label: string, joint?: string) => (
    <button
      type="button"
      key={kind + joint}
      class={label === KINDS.step ? "main" : ""}
      onClick={() => deed.run(async () => save(await ask("file", { ...subject, screws, kind, joint })))}
    >
      {label}
    </button>
  );
  const showReport = async () => void setReport(await ask("file", { ...subject, kind: "report" }));
  return (
    <>
      <fieldset class="chips downloads">
        <legend>Download</legend>
        {Object.entries(KINDS).map(([kind, label]) => button(kind, label))}
        <button type="button" onClick={() => deed.run(showReport)}>
          Report
        </button>
        {joints.flatMap((joint) => [
          button("step", `${joint}: STEP`, joint),
          button("svg", `${joint}: drawing`, joint),
        ])}
      </fieldset>
      <Said by={deed} />
      {report && <Report file={report} close={() => setReport(null)} />}
    </>
  );
}
