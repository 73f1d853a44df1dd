import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { LIVE_LIMITS, parseProgram, VirtualMachine } from "../../src/live/index.ts";
import { story, tell, traced } from "./support.ts";

describe("commands", () => {
  it.each([
    ["7 2 @- 3 @* @neg 4 @% -7 3 @mod 1 0 @/ 57 @mtof 1 0 4 10 20 @map @debug", ["0 [1,-1,0,220,12.5]"]],
    ['5 "5" @== 2 3 @< 0 @! 2 3 @and 0 4 @or a b @+ @debug', ['0 [false,true,true,3,4,"ab"]']],
    ["@fork [@hat] @kick 1 @wait @sync @snare", ["0 kick", "0 hat", "2 snare"]],
    ["2 @with-rate [1 @wait @kick] 1 @wait @tom", ["2 kick", "3 tom"]],
    ["2 @with-rate [0 @cond] @kick @snare 1 @wait @tom", ["0 snare", "1 tom"]],
    ["0 @with-rate [1 @wait @kick]", ["1 kick"]],
    ["2.5 @repeat [@hat 1 @wait] -1 @repeat [@tom] @kick", ["0 hat", "1 hat", "2 hat", "3 kick"]],
    ["@loop [2 @wait 1 @cond @kick]", ["2 kick"]],
    ["@loop [@hat 2 @wait 0 @cond @kick]", ["0 hat", "2 hat"]],
    ["@loop [@iter [@kick [@hat @tom]] 2 @wait]", ["0 kick", "2 hat", "2 tom"]],
    ["2 @repeat [-1 @rotate [1 2 3]] @q [4 5 6] 4 @rotate @debug", ["0 [1,2,3,3,1,2,[5,6,4]]"]],
    ["@q [1 2] @set-x @get-x @print @iter @get-x @print", ["0 [1,2]", "0 [2,1]"]],
    [
      "a @spawn [@kick 1 @wait] 1.5 @wait a @spawn [@hat 1 @wait] 1 @wait a @stop @stop @tom",
      ["0 kick", "1 kick", "1.5 hat"],
    ],
    ["1 @let-x @fork [2 @set-x 3 @let-y] 1 @wait @get-x @get-y toString @get @debug", ["1 [2,null,null]"]],
    ["kick @execute @execute hat @ nothing", ["0 kick", "0 hat", "0 unknown-command"]],
    ["60 @set-bpm -1 @scale-tempo 2 @scale-tempo", ["0 60", "0 120"]],
    ["{voice: tom} @play-note @play", ["0 tom", "0 unknown-instrument"]],
    ["@repeat [@kick] 2 @repeat @hat", ["0 bad-operand", "0 kick", "0 bad-operand", "0 hat"]],
    ["@fork @kick @q @hat @forever [] @iter [] @pick [] @tom", [...Array(5).fill("0 bad-operand"), "0 tom"]],
    ["soon @wait 1 2 @set @hat-note 3 @play-note @debug", [...Array(4).fill("0 bad-operand"), "0 []"]],
  ])("%s", (text, expected) => expect(story(text)).toEqual(expected));

  it("cycles a list for ever without nesting it", () => {
    expect(story("@loop [@iter [[@kick] @hat] 1 @wait]", 24_000).at(-1)).toBe("23999 hat");
  });

  it.each(["1 @wait", "2 @repeat [0.25 @wait]", "2 @with-rate [0.25 @wait]"])(
    "is not kept alive by the end of %s",
    (text) => {
      const vm = new VirtualMachine();
      vm.run(parseProgram(text));
      expect(vm.resume(0.4)).toBe(false);
    },
  );
});

describe("mistakes", () => {
  it.each([
    ["@loop [@hat]", /steps without waiting/],
    ["@loop [1e-300 @wait]", /steps without waiting|times in a beat/],
    ["@loop [1e-9 @wait]", /times in a beat/],
    ["@loop [0.5 @scale-rate 1 @wait]", /steps without waiting/],
    ["@loop [@loop [1 @wait]]", /steps without waiting/],
    ["@loop [@loop [1 @wait] 0.00015 @wait]", /forks without end/],
    ["@loop [@loop [1000 @repeat [[]] 0.01 @wait] 0.01 @wait] ", /steps in a beat/],
    ["@loop [1000 @repeat [1] 0.01 @wait]", /stack grew/],
    ["@fork [a @forever [@dup @+ 0.01 @wait]]", /text grew/],
    ["@fork [0 @forever [500 @repeat [1 @+ @dup @dup v @+ @let] 0.01 @wait]]", /scope grew/],
    ["@loop [2 @scale-tempo 0.1 @wait]", /tempo over/],
  ])("%s ends alone", (text, cause) => {
    const { vm, events, messages } = traced();
    vm.run(parseProgram(`@loop [@kick 1 @wait] ${text}`));
    vm.resume(5);
    expect(events.filter(({ inst }) => inst === "kick").map(({ t }) => t)).toEqual([0, 1, 2, 3, 4]);
    expect(messages[0]).toMatch(cause);
    expect(events.filter(({ type }) => type === "error").every(({ kind }) => kind === "runaway")).toBe(true);
    if (!/steps in a beat/.test(messages[0])) expect(vm.processes).toHaveLength(1);
  });

  it("lets ten thousand processes and quick waits be", () => {
    const { vm, messages } = traced();
    vm.run(parseProgram("@loop [0.001 @wait] 10 @repeat [1000 @repeat [@loop [0.25 @wait]] 0.1 @wait]"));
    vm.resume(3);
    expect([vm.processes.length, messages]).toEqual([10_001, []]);
  });

  it("reports what JavaScript throws, and goes on", () => {
    const { vm, events, messages } = traced({ commands: { "@bad": () => JSON.parse("") } });
    vm.run(["@bad", "@kick"]);
    vm.resume();
    expect(events.map(tell)).toEqual(["0 exception", "0 kick"]);
    expect(messages[0]).toMatch(/^exception in proc-1 \[@bad @kick\]: @bad threw SyntaxError/);
  });

  it("refuses a program that contains itself, or is too large", () => {
    const endless = [];
    endless.push(endless);
    expect(() => new VirtualMachine().run(endless)).toThrow(/nested over/);
    expect(() => new VirtualMachine().run(new Array(LIVE_LIMITS.items + 1))).toThrow(/has over/);
  });
});

describe("replacing", () => {
  it("happens on the next beat, before anything old, and only the last save counts", () => {
    const { vm, events } = traced();
    vm.run(parseProgram("@forever [@stop-all @kick 0.5 @wait]"));
    vm.resume(0.25);
    vm.replace(["@tom"]);
    vm.replace(parseProgram("@loop [@hat 1 @wait]"));
    expect(() => vm.replace(["@nope"])).toThrow("Command not found: @nope");
    vm.resume(2);
    expect(events.map(tell)).toEqual(["0 kick", "0.5 kick", "1 hat", "2 hat"]);
  });

  it("does not wait for a beat that is far off", () => {
    const { vm } = traced({ bpm: 1 });
    vm.resume(0.5);
    expect(vm.replace([]).time).toBe(0.5);
  });
});

describe("time", () => {
  const wait = fc.constantFrom(0.25, 0.5, 1 / 3, 0.1, 1, 0).map((beats) => [beats, "@wait"]);
  const { list } = fc.letrec((tie) => ({
    list: fc.array(tie("item"), { minLength: 1, maxLength: 5 }),
    item: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("@kick", "@hat", "@sync", "@stop", ["a", "@stop"], ["@random", "@set-amp"], ["@rand", "@print"]),
      wait,
      fc.tuple(fc.constantFrom(0.75, 1.25), fc.constantFrom("@scale-tempo", "@scale-rate")),
      fc.tuple(
        fc.constantFrom("@fork", "@pick", "@iter", "@shuffle", [2, "@repeat"], [0.5, "@with-rate"]),
        tie("list"),
      ),
      fc.tuple(fc.constantFrom("@loop", ["a", "@spawn"]), fc.tuple(tie("list"), fc.constant([0.7, "@wait"]))),
    ),
  }));
  const slices = fc.array(fc.oneof(fc.constantFrom(0, 0.1, 0.25, 1), fc.double({ min: 0, max: 0.5, noNaN: true })), {
    maxLength: 40,
  });

  it("gives the same events under any slicing, by beats or by seconds", () => {
    let compared = 0;
    const play = (program, cuts: number[], advance = (vm, cut: number) => vm.resume(cut)) => {
      const { vm, events } = traced();
      vm.run(program);
      for (const cut of cuts) if (vm.time < 4) advance(vm, cut);
      if (vm.time < 5) vm.resume(5 - vm.time);
      return events.filter(({ t }) => t < 4);
    };
    const property = fc.property(list, slices, (program, cuts) => {
      const whole = play(program, []);
      compared += whole.length;
      expect(play(program, cuts)).toEqual(whole);
      expect(play(program, cuts, (vm, cut) => vm.advanceTo(vm.seconds + cut / 8))).toEqual(whole);
    });
    fc.assert(property, { seed: 6, numRuns: 300 });
    expect(compared).toBeGreaterThan(1000);
  });

  it("runs processes by time, and ties in the order of queuing", () => {
    const property = fc.property(fc.array(fc.integer({ min: 1, max: 9 }), { maxLength: 60 }), (waits) => {
      const { vm, events } = traced();
      for (const [index, beats] of waits.entries()) vm.run([beats, "@wait", index, "@print"], false);
      vm.resume();
      expect(events.map(({ value }) => value)).toEqual([...waits.keys()].sort((a, b) => waits[a] - waits[b]));
    });
    fc.assert(property, { seed: 6 });
  });

  it("makes whole beats of tenths", () => {
    const vm = new VirtualMachine();
    for (let slice = 0; slice < 30; slice++) vm.resume(0.1);
    expect(vm.time).toBe(3);
  });

  it("keeps its order when it forgets thousands of stopped processes", () => {
    const events = story("@fork [3 @wait @kick] @fork [3 @wait @hat] 3000 @repeat [a @spawn [1e6 @wait] 0.0005 @wait]");
    expect(events).toEqual(["3 kick", "3 hat"]);
  });
});

describe("the API", () => {
  it("takes commands as maps, aliases, finders and plug-ins, the later winning", () => {
    const { vm, events, messages } = traced({
      plugins: [(machine) => ({ "@now": ({ stack }) => stack.push(machine.bpm) })],
    });
    const chained = vm.addCommands([
      { "@plus": "@+", "@hat": "@kick", "@rest": ({ wait, error }) => [wait(1), error("@rest", "is odd:", 3)] },
      (name) => name.startsWith("@push") && (({ operations }) => operations.push(Number(name.slice(5)))),
    ]);
    chained.run([
      "@now",
      "@push2",
      "@plus",
      "@print",
      "@rest",
      "@hat",
      ({ time, stack }) => stack.push(time),
      "@print",
    ]);
    vm.resume();
    expect(events.map(tell)).toEqual(["0 122", "0 bad-operand", "1 kick", "1 1"]);
    expect(messages[0]).toMatch(/@rest: is odd: 3$/);
  });

  it("gives instruments the scope and the time, and leaves the caller's lists alone", () => {
    const heard = [];
    const vm = new VirtualMachine({ bpm: 60, context: { freq: 1 } }).addToContext({ amp: 2 });
    vm.addVoices({ bass: (scope, when) => heard.push([scope.get("freq"), scope.get("amp"), when]) });
    const program = ["@bass", 2, "@wait", "@iter", [3, 4], 5, "@bass-note"];
    vm.run(program);
    vm.resume();
    expect(heard.flat()).toEqual([1, 2, 0, 3, 5, 2]);
    expect(program[4]).toEqual([3, 4]);
  });

  it("passes log ash-vm's arguments, and delivers events later", async () => {
    const [logged, seen] = [[], []];
    const events = { "*": (type, payload) => seen.push(`${type} ${(payload.proc ?? payload).id}`) };
    const vm = new VirtualMachine({
      log: (...args) => logged.push(args),
      events,
      onended: ({ time }) => seen.push(time),
    });
    vm.run(parseProgram("7 @print n @log @debug a @spawn [1 @wait] @loop [1 @wait] 1 @wait a @stop @stop-all"));
    vm.resume();
    expect(logged).toEqual([
      ["@print", 7, "(id, time)", "proc-1", 0],
      ["@log", "n", 7, "(id, time)", "proc-1", 0],
      ["@debug", [7], "proc-1", 0],
    ]);
    expect(seen).toEqual([]);
    await null;
    expect(seen).toEqual(["fork proc-1", "fork proc-2", "fork proc-3", "stop proc-2", 1, "ended proc-1"]);
  });
});
