// An axis's or a machine's checks, with their bars.
import type { Check, Group } from "./answers";
import { Facts, Folded, Grid, Status } from "./pieces";

function row(check: Check) {
  const bar =
    check.share === null ? (
      ""
    ) : (
      <span key="" class={`used ${check.status}`}>
        <span class="bar">
          <i style={{ width: `${Math.min(100, 100 * check.share)}%` }} />
        </span>
        {check.used}
      </span>
    );
  const some = (text: string) => (text === "–" ? "" : text);
  return [
    <Status key="" is={check.status} />,
    <>
      {check.title}
      {check.message && <small>{check.message}</small>}
    </>,
    some(check.value),
    some(check.limit),
    bar,
  ];
}

function Details({ of }: { of: Group }) {
  return (
    <>
      {of.checks.length > 0 && (
        <Grid
          heading={["Status", "Check", "Value", "Limit", "Used"]}
          rows={of.checks.map(row)}
          style="checks"
        />
      )}
      <Folded title="Figures">
        <Facts pairs={of.facts} />
      </Folded>
      <Folded title="Defaults that were used">
        <Facts pairs={of.defaults} />
      </Folded>
    </>
  );
}

export function Checks({ groups }: { groups: Group[] }) {
  const [first, second] = groups;
  if (first && !second) return <Details of={first} />;
  return (
    <>
      {groups.map((group, n) => (
        <Folded
          key={n}
          title={
            <>
              {group.title} <Status is={group.tone}>{group.outcome}</Status>
            </>
          }
        >
          <Details of={group} />
        </Folded>
      ))}
    </>
  );
}
