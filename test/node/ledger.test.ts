import fc from "fast-check";
import { expect, it } from "vitest";
import { allocateLedger, CHUNK_FRAMES, Ledger } from "../../src/node/threads/ledger.ts";

const [STAGES, CHUNKS, SLOTS] = [4, 12, 2];

it("never lets a stage run twice at once, ahead of its input or over unread output, and never jams", () => {
  const turns = fc.array(fc.nat(STAGES - 1), { minLength: 100, maxLength: 300 });
  const property = fc.property(turns, (order) => {
    const ledger = new Ledger(allocateLedger(STAGES, CHUNKS * CHUNK_FRAMES - 1, SLOTS));
    const running = new Set();
    const takeTurn = (stage: number) => {
      if (stage === STAGES - 1) return ledger.done(stage) < ledger.done(stage - 1) && ledger.finish(stage);
      if (running.has(stage)) expect(ledger.claim(stage)).toBe(false);
      if (running.delete(stage)) return ledger.finish(stage);
      if (!ledger.claim(stage)) return;
      running.add(stage);
      expect(ledger.done(stage)).toBeLessThan(stage === 0 ? CHUNKS : ledger.done(stage - 1));
      expect(ledger.done(stage) - ledger.done(stage + 1)).toBeLessThan(SLOTS);
    };
    order.forEach(takeTurn);
    for (let turn = 0; turn < 4 * STAGES * CHUNKS; turn++) takeTurn(turn % STAGES);
    expect(ledger.done(STAGES - 1)).toBe(CHUNKS);
  });
  fc.assert(property, { seed: 1 });
});

it("waits only while nothing has changed", () => {
  const ledger = new Ledger(allocateLedger(STAGES, 1, SLOTS));
  const { changes } = ledger;
  expect(ledger.wait(changes, 1)).toBe(false);
  ledger.arrive();
  expect(ledger.wait(changes, Infinity)).toBe(true);
});
