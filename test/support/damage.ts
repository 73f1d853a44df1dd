import fc from "fast-check";

/** Copies of a file that are cut short, or have bytes changed, put in or taken out. Headers get more than their share. */
export function damaged(bytes: Uint8Array, values = fc.oneof(fc.nat(255), fc.constantFrom(0, 0x7f, 0x80, 0xff))) {
  const place = fc.oneof(fc.nat(Math.min(80, bytes.length - 1)), fc.nat(bytes.length - 1));
  const edit = fc.record({
    kind: fc.constantFrom("change", "change", "change", "insert", "remove", "cut"),
    at: place,
    run: fc.array(values, { minLength: 1, maxLength: 4 }),
  });
  return fc.array(edit, { minLength: 1, maxLength: 3 }).map((edits) =>
    edits.reduce((copy, { kind, at, run }) => {
      if (kind === "cut") return copy.subarray(0, at);
      const rest = copy.subarray(kind === "insert" ? at : at + run.length);
      return Buffer.concat([copy.subarray(0, at), Buffer.from(kind === "remove" ? [] : run), rest]);
    }, Buffer.from(bytes)),
  );
}
