import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { largestDifference, peak } from "../modular/support.ts";
import { COMMAND, scratchFolder, timbrel } from "../support/command.ts";
import { describeWith } from "../support/needs.ts";
import { isolatedAudio, PULSE_PROGRAMS, until, usePulse } from "../support/pulse.ts";
import { amplitudeAt } from "../support/signals.ts";
import { renderProgram } from "./support.ts";

const PROGRAM = `\\ Café
0f >osc val> o  buf val> step
: tone hz step b! o swap osc-sin 0.5f b-scale ;
: update drop 110f tone ;
`;

function folderWith(content: string | Uint8Array) {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, "a.fs"), content);
  return { cwd, env: isolatedAudio(cwd) };
}

const floatsOf = (bytes) => new Float32Array(Uint8Array.from(bytes).buffer);

describe("timbrel forth", () => {
  it("in a pipe prints only what the program does, and each mistake with its line", () => {
    const input = "\ufeff: sq\r\ndup * ;\r\n4\tsq . bogus\r\n( open\r\n5 . bye 6 .\r\n7 .";
    const { stdout, stderr, status } = timbrel(["forth"], { input });
    expect([stdout, status]).toEqual(["16 5 ", 1]);
    expect(stderr).toMatch(/^error: line 3: unknown word: bogus\nerror: line 4: unterminated comment.*\n$/);
    expect(timbrel(["forth"], { input: "1 ." })).toMatchObject({ stdout: "1 ", stderr: "", status: 0 });
  });

  it("renders a file as people save it, with what it prints kept out of the audio", () => {
    const place = folderWith(Buffer.from(`\ufeff${PROGRAM}1 .`.replaceAll("\n", "\r\n"), "utf16le"));
    const { bytes, stderr } = timbrel(["forth", "a.fs", "--seconds", "0.1", "-o", "-", "--type", "raw", "-q"], place);
    expect(largestDifference(floatsOf(bytes), renderProgram(PROGRAM, 4410))).toBe(0);
    expect(stderr).toBe("1 ");
  });

  it.each([
    ["\n: update 1 0 / ;", "a.fs --seconds 1 -o a.wav", 1, "a.fs: line 2: division by zero"],
    ["1 .", "a.fs --seconds 1 -o a.wav", 1, "a.fs: there is nothing to play: it must define update"],
    ["", "b.fs", 1, "b.fs: there is no such file"],
    [PROGRAM, "a.fs -o a.wav", 2, "give -o a length with --seconds"],
    [PROGRAM, "a.fs", 1, "To write it to a file instead"],
  ])("refuses %j with %s", (content, args, expectedStatus, message) => {
    const place = folderWith(content);
    const { status, stderr } = timbrel(["forth", ...args.split(" ")], place);
    expect([status, stderr]).toEqual([expectedStatus, expect.stringContaining(message)]);
    expect(existsSync(join(place.cwd, "a.wav"))).toBe(false);
  });

  it("lets Ctrl-C interrupt a file that never ends", async () => {
    const child = spawn(process.execPath, [COMMAND, "forth", "a.fs"], folderWith(": w begin again ;\n1 . w"));
    onTestFinished(() => void child.kill("SIGKILL"));
    await once(child.stdout, "data");
    child.kill("SIGINT");
    const [[message], [status]] = await Promise.all([once(child.stderr, "data"), once(child, "exit")]);
    expect([String(message), status]).toEqual(["error: a.fs: line 2: interrupted\n", 1]);
  });
});

/** The command in a terminal of its own, on a tmux server of its own. */
function openTerminal(args, { cwd, env }) {
  const tmux = (...words) =>
    execFileSync("tmux", ["-u", "-f", "/dev/null", "-S", join(cwd, "tmux"), ...words], {
      cwd,
      env: { ...env, XDG_STATE_HOME: cwd },
      encoding: "utf8",
    });
  const command = `"${process.execPath}" "${COMMAND}" forth ${args}; echo "left with $?"; sleep 60`;
  tmux("new-session", "-d", "-x", "120", "-y", "50", command);
  onTestFinished(() => void tmux("kill-server"));
  const screen = () => tmux("capture-pane", "-p").trimEnd();
  return {
    press: (...keys) => tmux("send-keys", ...keys),
    type: (text) => tmux("send-keys", "-l", "--", text),
    shows: (pattern) => until(`${pattern} on the screen`, () => pattern.test(screen())),
  };
}

describeWith(["tmux"], "the REPL in a terminal", () => {
  it("completes, recalls, interrupts and leaves", async () => {
    const place = folderWith("");
    const history = join(place.cwd, "timbrel/forth-history.txt");
    mkdirSync(join(place.cwd, "timbrel"));
    writeFileSync(history, "6 7 * .\n");
    const { press, type, shows } = openTerminal("", place);
    await shows(/Tab completes.*\n>$/);
    press("Up", "Enter");
    await shows(/> 6 7 \* \.\n42\n>$/);
    type(": squared dup\r");
    await shows(/\n…$/);
    type("* ;\r");
    await shows(/;\n>$/);
    type("9 squ");
    press("Tab");
    await shows(/> 9 squared$/);
    type(" .\r");
    await shows(/\n81\n>$/);
    type(": spin 1 . begin again ; spin\r");
    await shows(/spin\n1$/);
    press("C-c");
    await shows(/\n1\nerror: line 5: interrupted\n>$/);
    type(": half done\u0003");
    type("2 squared .\r");
    await shows(/> 2 squared \.\n4\n>$/);
    press("C-d");
    await shows(/left with 0/);
    expect(readFileSync(history, "utf8")).toContain("\n9 squared .\n");
  });
});

describeWith(["tmux", ...PULSE_PROGRAMS], "the REPL while a file plays", () => {
  const pulse = usePulse();

  it("stays open, and a new update is heard", async () => {
    const recording = await pulse.record();
    const { press, type, shows } = openTerminal("a.fs", { cwd: folderWith(PROGRAM).cwd, env: pulse.env });
    await recording.untilSound();
    // Each update counts its blocks, so that the waits are for sound and not for time.
    const playFor = async (hz) => {
      type(`0 var> n ! : update drop n @ 1 + dup n ! 700 == if " heard ${hz}" print then ${hz}f tone ;\r`);
      await shows(new RegExp(`\\nheard ${hz}`));
    };
    await playFor(110);
    type(": update begin again ;\r");
    await shows(/error: line 2: too many steps/);
    await playFor(330);
    press("C-d");
    await shows(/left with 0/);
    const left = (await recording.stop()).filter((_, index) => index % 2 === 0);
    const strongest = (hz) =>
      peak(
        Array.from({ length: left.length >> 11 }, (_, at) => amplitudeAt(left.subarray(at << 11, (at + 1) << 11), hz)),
      );
    expect(strongest(110)).toBeCloseTo(0.5, 1);
    expect(strongest(330)).toBeCloseTo(0.5, 1);
  });

  it("plays for --seconds with no input at all", () => {
    const place = { cwd: folderWith(PROGRAM).cwd, env: pulse.env, stdio: ["ignore", "pipe", "pipe"] };
    expect(timbrel(["forth", "a.fs", "--seconds", "0.2"], place)).toMatchObject({ status: 0, stderr: "" });
  });
});
