import { deflateSync } from "node:zlib";
import fc from "fast-check";
import { readSong, writeSong } from "timbrel/song";
import { describe, expect, it } from "vitest";
import { readAsSong } from "../../studio/files/read-file.ts";
import { Commands, keyName } from "../../studio/model/commands.ts";
import { Drafts } from "../../studio/model/drafts.ts";
import { Editor } from "../../studio/model/editor.ts";
import { decodeLink, encodeLink } from "../../studio/model/links.ts";
import { Messages } from "../../studio/model/messages.ts";
import { memoryBacking, Store } from "../../studio/model/storage.ts";
import { rig, sine, toneSong } from "./rig.ts";

describe("a link", () => {
  it("gives back any text", () =>
    fc.assert(
      fc.asyncProperty(fc.string({ unit: "grapheme" }), async (text) => {
        const fragment = await encodeLink({ page: "song", text });
        expect(fragment).toMatch(/^#song=1\.[\w-]+$/);
        expect(await decodeLink(fragment)).toEqual({ page: "song", text });
      }),
      { seed: 1, numRuns: 30 },
    ));

  it("of version 1 is deflated text in base 64", async () => {
    expect(await decodeLink(`#live=1.${deflateSync("é").toString("base64url")}`)).toEqual({ page: "live", text: "é" });
  });

  it("is refused when cut short, too large or too new", async () => {
    const whole = await encodeLink({ page: "song", text: JSON.stringify(toneSong()) });
    await expect(decodeLink(whole.slice(0, -20))).rejects.toThrow(/damaged/);
    await expect(decodeLink(`#song=1.${deflateSync(Buffer.alloc(9e6)).toString("base64url")}`)).rejects.toThrow(
      /8 MiB/,
    );
    await expect(decodeLink("#song=2.abc")).rejects.toThrow(/newer/);
    expect(await decodeLink("#heading")).toBeUndefined();
  });
});

it("reads a song as editors save it, and refuses what the views cannot show", () => {
  const text = writeSong({ ...toneSong(), patch: [sine("Flûte")] });
  const saved = [`\ufeff${text}`, text.replaceAll("\n", "\r\n")].map((each) => Buffer.from(each));
  for (const bytes of [...saved, Buffer.from(`\ufeff${text}`, "utf16le"), Buffer.from(text, "latin1")]) {
    expect(readAsSong(bytes, "SONG.YML").song).toEqual(readSong(text));
  }
  const changed = (from: string, to: string) => readAsSong(Buffer.from(text.replace(from, to)), "song.yml");
  expect(changed("mulp", "mul").faults?.message).toMatch(/^song\.yml:\d+: instrument 1/);
  expect(() => changed("rowsperpattern: 16", "rowsperpattern: 0")).toThrow(/rowsperpattern is 0/);
});

describe("drafts", () => {
  const draft = (id: string, bpm: number, saved = false) => ({
    ...new Editor({ ...toneSong(), bpm }, { id, name: id, linked: false }).state.get(),
    saved,
  });
  const tempos = (drafts: Drafts) =>
    drafts
      .list()
      .map(({ song }) => song.bpm)
      .sort();

  it("of two tabs on one song stay apart once both have edited", () => {
    const store = new Store(memoryBacking());
    const [first, second] = [new Drafts(store, "a"), new Drafts(store, "b")];
    first.write(draft("song", 100));
    second.takeOver(first.own()!, "song");
    second.write(draft("song", 102));
    expect(tempos(first)).toEqual([102]);
    first.write(draft("song", 101));
    expect([tempos(first), first.own()!.song.bpm, second.own()!.song.bpm]).toEqual([[101, 102], 101, 102]);
  });

  it("make room only by dropping what is saved", () => {
    const backing = memoryBacking();
    const { setItem } = backing;
    backing.setItem = (key, text) => {
      if (backing.length === 2) throw new Error("full");
      setItem(key, text);
    };
    const drafts = new Drafts(new Store(backing), "a");
    const written = [draft("a", 101), draft("b", 102, true), draft("c", 103), draft("d", 104)].map((each) =>
      drafts.write(each),
    );
    expect([written, tempos(drafts)]).toEqual([
      [true, true, true, false],
      [101, 103],
    ]);
  });

  it("pass over what cannot be read", () => {
    const backing = memoryBacking();
    backing.setItem("timbrel.1.draft.a.x", "{");
    backing.setItem("timbrel.1.draft.a.y", '{"song":3}');
    expect(new Drafts(new Store(backing), "a").list()).toEqual([]);
  });
});

describe("keys", () => {
  it.each([
    [{ key: "z", code: "KeyY", ctrlKey: true }, "Ctrl+Z"],
    [{ key: "я", code: "KeyZ", metaKey: true }, "Ctrl+Z"],
    [{ key: "†", code: "KeyT", altKey: true }, "Alt+T"],
    [{ key: "+", code: "Equal", shiftKey: true }, "+"],
    [{ key: " ", code: "Space", shiftKey: true }, "Shift+Space"],
    [{ key: "ArrowUp", code: "ArrowUp" }, "Up"],
  ])("%o is %s", (event, name) => expect(keyName(event as KeyboardEvent)).toBe(name));

  it("never clash within a scope", () => {
    const bound = rig(toneSong())
      .commands.all.get()
      .flatMap(({ keys = [], scope }) => keys.map((key) => `${scope} ${key}`));
    expect(new Set(bound).size).toBe(bound.length);
  });

  it("are remapped and stored, all but Space", () => {
    const store = new Store(memoryBacking());
    const open = () => {
      const commands = new Commands(new Messages(), store.value("keys", 1, {}));
      commands.add(rig(toneSong()).commands.all.get());
      return commands;
    };
    expect(
      open()
        .remap("score.tidy", "Ctrl+U")
        .map(({ id }) => id),
    ).toEqual(["score.unique"]);
    open().remap("play.toggle", "F6");
    expect(() => open().remap("score.tidy", "Space")).toThrow(/always/);
    const ids = ["Ctrl+U", "F6", "Space"].map((key) => open().find(key, ["score"])?.id);
    expect(ids).toEqual(["score.tidy", "play.toggle", "play.toggle"]);
  });
});
