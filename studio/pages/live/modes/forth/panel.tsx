import { useValue } from "../../../../controls/index.ts";
import type { Player } from "./player.ts";

/** A cell as the float it most likely is, or else as an integer. */
function describeCell(cell: number): string {
  const float = new Float32Array(Int32Array.of(cell).buffer)[0]!;
  const isFloat = Math.abs(float) > 1e-9 && Math.abs(float) < 1e9;
  return isFloat ? `${Number(float.toPrecision(7))}f` : String(cell);
}

export function Panel({ player }: { player: Player }) {
  const { stack, depth } = useValue(player.state);
  const isRunning = useValue(player.isRunning);
  return (
    <>
      <strong>Stack</strong>
      <code role="status" aria-label="Stack">
        {depth > stack.length && "… "}
        {stack.map(describeCell).join(" ") || "empty"}
      </code>
      <button type="button" disabled={!isRunning} onClick={() => player.interrupt()}>
        Interrupt
      </button>
      <p class="hint">
        Define <code>update ( time -- buffer )</code> to hear it. Running a block changes the machine that plays.
        Running all starts a new one.
      </p>
      <p class="hint">
        <code>.words</code> lists the words, <code>.s</code> prints the stack, and <code>see&gt; NAME</code> shows a
        word's code.
      </p>
    </>
  );
}
