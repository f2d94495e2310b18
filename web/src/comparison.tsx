// A code beside the one that could take its place.
import { useAnswer } from "./asking";
import { Codes } from "./code";
import { Bullets, Folded, Grid, Status, Trouble } from "./pieces";
import { LoadFailure } from "./python";
import type { Page } from "./state";

export function Comparison({ state: { code }, change }: Page) {
  const answer = useAnswer("comparison", { code });
  const { value } = answer;
  if (!value) return answer.error instanceof LoadFailure ? null : <Trouble of={answer} />;
  const rows = [
    ...value.changes.map((each) => [
      each.what,
      each.before,
      each.after,
      value.unknown.includes(each.what) ? (
        <Status key="" is="unchecked">
          not known
        </Status>
      ) : (
        <Status key="" is="warn">
          differs
        </Status>
      ),
    ]),
    ...value.same.map((each) => [each.what, each.before, each.after, "same"]),
  ];
  const content = (
    <>
      {value.fit && (
        <p>
          <b>{value.fit}</b>
        </p>
      )}
      <Codes label="Open" codes={[[value.counterpart]]} pick={(code) => change({ code, at: [] })} />
      <Bullets items={value.notes} />
      <Grid heading={["What", value.code, value.counterpart, "Compared"]} rows={rows} />
    </>
  );
  return (
    <section class="card" aria-busy={answer.stale}>
      {value.fit ? (
        <>
          <h2>THK's nearest: {value.counterpart}</h2>
          {content}
        </>
      ) : (
        <Folded title={`Compare with ${value.counterpart}`}>{content}</Folded>
      )}
    </section>
  );
}
