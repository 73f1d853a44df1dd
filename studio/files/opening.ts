import { isAudio } from "timbrel/audio";
import { writeSong } from "timbrel/song";
import { messageOf, plural } from "../model/basics.ts";
import { decodeLink } from "../model/links.ts";
import { PAGES } from "../shell/pages.ts";
import type { Studio } from "../studio.ts";
import { isBank } from "./bank.ts";
import { assertSongSize, type ReadSong, readAsSong, readFile, stemOf } from "./read-file.ts";

/** More than a song may have, and enough to get past the tags and the cover picture before a recording's sound. */
const HEAD_BYTES = 2 ** 24;

function openSong(studio: Studio, { song, losses, faults }: ReadSong, name: string): void {
  const open = (): void => {
    studio.editor.open(song, name);
    studio.show("song");
    if (losses.length > 0) studio.messages.info(losses.join("\n"), { title: "OK", run: () => {} });
  };
  if (faults) studio.messages.error(faults, { title: "Open it to mend", run: open });
  else open();
}

export async function loadBank({ banks, messages }: Studio, file: File): Promise<void> {
  const { contents } = await banks.load(file).catch((error) => {
    throw new Error(`${file.name}: ${messageOf(error)}`);
  });
  messages.info(
    `Loaded ${file.name}: ${plural(contents.samples.length, "sample")} for oscillators of the type "sample".`,
  );
}

/** Opens a song, adds an instrument or puts it in place of the one at `instrument`, loads a bank, or finds a page for it. */
export async function openFile(studio: Studio, file: File, instrument?: number): Promise<void> {
  const head = new Uint8Array(await file.slice(0, HEAD_BYTES).arrayBuffer());
  if (isBank(head)) return loadBank(studio, file);
  const drop = { file, isAudio: isAudio(head), instrument };
  const shown = studio.page.get().id;
  const claimants = PAGES.filter(({ claims }) => claims?.(drop));
  const page = claimants.find(({ id }) => id === shown) ?? claimants[0];
  if (page) return studio.show(page.id, { kind: "drop", ...drop });
  if (drop.isAudio) throw new Error(`${file.name} holds sound, not notes.`);
  assertSongSize(file.size, file.name);
  const read = readFile(head, file.name);
  if (read.kind === "song") return openSong(studio, read, stemOf(file.name));
  if (instrument === undefined) studio.tracker.rack.addInstrument(read.instrument);
  else studio.editor.replaceInstrument(instrument, read.instrument);
  return studio.show("song");
}

export function acceptDrops(studio: Studio): void {
  const hasFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes("Files") === true;
  addEventListener("dragover", (event) => hasFiles(event) && event.preventDefault());
  addEventListener("drop", (event) => {
    if (!hasFiles(event) || event.defaultPrevented) return;
    event.preventDefault();
    const index = (event.target as Element).closest?.<HTMLElement>("[data-instrument]")?.dataset.instrument;
    const files = [...event.dataTransfer!.files];
    const instrument = index === undefined || files.length > 1 ? undefined : Number(index);
    studio.commands.attempt(async () => {
      for (const file of files) await openFile(studio, file, instrument).catch((error) => studio.messages.error(error));
    });
  });
}

/** A song's link holds its name on the first line, and then its YAML. */
export function shareSong(studio: Studio): Promise<string> {
  const { song, work } = studio.editor;
  return studio.share("song", `${work.name.replaceAll("\n", " ")}\n${writeSong(song)}`);
}

/** Opens what the address holds, and takes it out, so that a reload keeps the edits made since. */
export async function followLink(studio: Studio): Promise<void> {
  const { hash } = location;
  if (hash) history.replaceState(null, "", location.pathname + location.search);
  const link = await decodeLink(hash);
  if (!link) return;
  if (!PAGES.some(({ id }) => id === link.page)) throw new Error("This link is for a page that this studio lacks.");
  if (link.page !== "song") return studio.show(link.page, { kind: "link", text: link.text });
  const [name = ""] = link.text.split("\n", 1);
  const read = readAsSong(new TextEncoder().encode(link.text.slice(name.length + 1)), "the link");
  openSong(studio, read, name.slice(0, 200) || "Untitled");
}
