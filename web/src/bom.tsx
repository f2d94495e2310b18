import type { Asked } from "./answers";
import { useAnswer } from "./asking";
import { Grid, Trouble } from "./pieces";

export function BomTable({ asked }: { asked: Asked<"bom"> }) {
  const bom = useAnswer("bom", asked);
  const rows = bom.value?.lines.map((line) => [
    line.quantity,
    line.maker,
    <span key="" class="mono">
      {line.number}
    </span>,
    <>
      {line.included && <i>Included: </i>}
      {line.description}
      {line.note && <small>{line.note}</small>}
    </>,
  ]);
  return (
    <div aria-busy={bom.stale}>
      <Trouble of={bom} />
      {rows && <Grid heading={["Quantity", "Maker", "Part number", "Description"]} rows={rows} style="bom" />}
    </div>
  );
}
