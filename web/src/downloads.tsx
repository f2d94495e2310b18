import { useEffect, useState } from "preact/hooks";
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
  const about = JSON.stringify(subject);
  const deed = useDeed(about);
  const [report, setReport] = useState<(Download & { about: string }) | null>(null);
  useEffect(() => setReport((old) => (old?.about === about ? old : null)), [about]);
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
  const showReport = async () =>
    void setReport({ ...(await ask("file", { ...subject, kind: "report" })), about });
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
      {report?.about === about && <Report file={report} close={() => setReport(null)} />}
    </>
  );
}
