import { describe, expect, it } from "vitest";
import { Forth } from "../../src/forth/index.ts";
import { printed, session } from "./support.ts";

describe("words", () => {
  it.each([
    ["7 2 / . -7 2 mod . -2147483648 -1 / . 1 31 ror .", "3 -1 -2147483648 2 "],
    ["1e10f f>i . 0f 0f f/ .f 0.5f 1f 3f f/ f< .", "-2147483648 nan 0 "],
    ["-5 .s", "<0> -5 -nan\n--\n"],
    ["5 5 rand . -2147483648 2147483647 rand .", "5 878139972 "],
    [': hi " é (x) " print 0x1f3b5 emit ; hi', "é (x) 🎵"],
    [": fact dup 1 > if dup 1 - interpret>> latest@ >cfa >dict compile>> * then ; 10 fact .", "3628800 "],
    ["3 find> dup >dfa call * .", "9 "],
    [": a 1 ; here@ *user-start* ! latest@ *user-prev* ! : b 2 ; wipe a . find> b .", "1 0 "],
    [": w\n1\n2 + ;\nw .", "3 "],
  ])("%s", (text, output) => expect(printed(text)).toBe(output));

  it("lists a word with its branches, to its last ret", () => {
    const listing = printed("5 val> v : w if v ret then begin 1 until ; : later ; see> w see> dup");
    const names = listing
      .trim()
      .split("\n")
      .map((line) => line.split(" ")[2]);
    expect(names).toEqual(["docolon", "0branch", "lit", "ret", "lit", "0branch", "ret", "dup"]);
    const [, start, target] = /(\S+) \S+ lit 0x00000001 \n.*0branch 0xfffffffd \((\S+) \)/.exec(listing)!;
    expect(target).toBe(start);
  });

  it("dumps 256 lines of memory, and more where more is used", () => {
    expect(printed(".mem").split("\n")).toHaveLength(257);
    expect(printed("0xbeef 0x1001 ! .mem")).toMatch(/\n1000: 00000000 0000beef( 00000000){6} \n$/);
  });

  it("has no synth words unless they are added, and takes words of your own", () => {
    const forth = new Forth({ words: { hypot: (m) => m.pushFloat(Math.hypot(m.popFloat(), m.popFloat())) } });
    forth.run("wipe 3f 4f hypot f>i");
    expect(forth.stack).toEqual([5]);
    expect(() => forth.run("A4")).toThrow("line 1: unknown word: A4");
    expect(() => forth.run("hypot")).toThrow("line 1: DS underflow in hypot");
  });

  it("reads a byte-order mark, tabs, CRLF and comments of several lines", () => {
    const forth = new Forth();
    expect(() => forth.run("\ufeff1\t2 \\ 3\r\n( a\r\nb ) +\r\n\r\noops", { source: "a.fs" })).toThrow(
      "a.fs: line 5: ",
    );
    expect(forth.stack).toEqual([3]);
  });
});

describe("a mistake", () => {
  it.each([
    ["drop", "DS underflow in drop"],
    [": w begin 1 again ; w", "DS overflow in lit"],
    ["r>", "RS underflow in r>"],
    [": w interpret>> latest@ >cfa >dict compile>> ; w", "RS overflow"],
    ["-1 @", "bad address in @: -1 is outside the memory"],
    ["1 262144 !", "bad address in !: 262144 is outside"],
    ["1 find> dup !", "part of the built-in words"],
    ["200000 call", "bad address: the cell at 200000 is not code"],
    ["0 here!", "bad address in here!"],
    ["7 latest!", "no word has its header at 7"],
    ["1 0 mod", "division by zero in mod"],
    ["0xzz", "unknown word: 0xzz"],
    ["-foof", "unknown word: -foof"],
    ["see> nothing", "unknown word in see>: nothing"],
    ['" open', "unterminated string"],
    ["( open)", "unterminated comment"],
    ["1 if", "misplaced word in if: it works only inside a definition"],
    [";", "misplaced word in ;"],
    ["ret", "misplaced word in ret"],
    [": w 1 if 2 ;", "w has an unclosed if"],
    [": w begin then ;", "there is no open if"],
    [": w if until ;", "there is no open begin"],
    ["5 print", "it needs a string, not a number"],
    ["buf buf osc-sin", "it needs an oscillator, not a buffer"],
    [">ladder buf 1f 1f lowpass", "it needs a node from >lowpass, not a node from >ladder"],
    ["100f >delay", "a time from one frame to 60 seconds"],
    ["1 set> dup", "dup is not a value"],
    ["300000 allot", "out of memory in allot"],
    [': w " ab" begin dup s+ again ; w', "out of memory in s+"],
    ["x".repeat(1025), "token too long"],
  ])("%s gives one message with its line, and the machine carries on", (text, message) => {
    const { errors, output } = session().enter(`\n${text} 9 .\n: next 1 2 + . ; next`);
    expect(errors.map(({ line }) => line)).toEqual([2]);
    expect(errors[0].message).toContain(message);
    expect(output).toBe("3 ");
  });

  it("leaves the operands of the word that failed, and nothing of a dropped definition", () => {
    const { forth, errors } = session().enter("here@ 1 0 /\n: w if begin bogus\nhere@\nw\nvar>");
    expect(errors.map(({ kind }) => kind)).toEqual([
      "division by zero",
      "unknown word",
      "unknown word",
      "missing name",
    ]);
    const [before, ...rest] = forth.stack;
    expect(rest).toEqual([1, 0, before]);
  });

  it("names the line where what is unclosed began", () => {
    expect(() => new Forth().run("1\n( a\nb")).toThrow("line 2: unterminated comment");
    expect(() => new Forth().run("1\n: w\n2")).toThrow("line 2: unterminated definition: w needs a ;");
  });
});

describe("long runs", () => {
  it.each(["begin again", "begin .mem again", "begin >ladder drop again", "begin latest@ latest! again"])(
    "%s takes turns with timers, and can be interrupted",
    async (loop) => {
      const { forth } = session({ print: () => {} });
      const running = forth.evaluate(`1\n: w ${loop} ; w`, { signal: AbortSignal.timeout(30) });
      expect(() => forth.run("2")).toThrow("still running");
      await expect(running).rejects.toMatchObject({ kind: "interrupted", line: 2 });
      forth.run("2");
      expect([forth.stack[0], forth.stack.at(-1)]).toEqual([1, 2]);
    },
  );

  it("stops at maxSteps", () => {
    expect(() => new Forth().run(": w begin again ; w", { maxSteps: 1e6 })).toThrow("too many steps");
  });

  it("sums twenty million numbers", () => {
    expect(printed(": bench 0 0 begin swap over + swap 1 + dup 20000000 == until drop ; bench .")).toBe("542894464 ");
  });

  it("frees the strings and buffers that no cell refers to, and keeps the others", () => {
    const kept = '" kept" val> s  2f buf b! buf >stereo val> pair  " stacked"';
    const churn = ": churn 0 begin buf drop dup i>s drop 1 + dup 300000 == until drop ; churn";
    expect(printed(`${kept}\n${churn}\nprint s print pair left .b`)).toMatch(/^stackedkept2.000000 /);
  });

  it("refuses to hold more than the heap's limit, until they are let go", () => {
    const big = ': big " x" 0 begin swap dup s+ swap 1 + dup 19 == until drop ; big val> text';
    const { errors, output } = session().enter(
      `${big}\n: hoard begin text " y" s+ >dict again ; hoard\nwipe 5 i>s print`,
    );
    expect([errors.map(({ reason }) => reason), output]).toEqual([[expect.stringContaining("can take 128 MB")], "5"]);
  });

  it("follows changes to code that was inlined or compiled", () => {
    const program = `: step 1 + ; : twice step step ; : run 0 0 begin swap twice swap 1 + dup 1000 == until drop . ;
      run  3 find> step >dfa 1 + !  run  find> - >cfa find> step >dfa 2 + !  run`;
    for (const inline of [true, false]) expect(printed(program, { inline })).toBe("2000 6000 -6000 ");
  });
});
