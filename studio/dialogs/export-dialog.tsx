import { useEffect, useMemo, useState } from "preact/hooks";
import { assertPlayable, writeSong } from "timbrel/song";
import { Dialog, download, useStudio, useValue } from "../controls/index.ts";
import { createExporter, type ExportTarget } from "../files/export-jobs.ts";
import { messageOf } from "../model/basics.ts";
import { PlayerFields, type PlayerSettings, USUAL_SETTINGS } from "./player-fields.tsx";

type Offer = [name: string, detail: string, target: ExportTarget];

const AUDIO: Offer[] = [
  ["WAV", "32-bit float", { kind: "audio", type: "wav" }],
  ["WAV 16", "16-bit, dithered", { kind: "audio", type: "wav", sampleFormat: "s16" }],
  ["FLAC", "16-bit, lossless", { kind: "audio", type: "flac" }],
  ["MP3", "lossy", { kind: "audio", type: "mp3" }],
  ["Ogg", "Vorbis, lossy", { kind: "audio", type: "ogg" }],
];

const SCORES: Offer[] = [
  ["MIDI", "the notes only", { kind: "midi" }],
  ["JSON", "the whole song", { kind: "json" }],
];

function players({ streaming, os, ...shared }: PlayerSettings): Offer[] {
  const optimize = streaming ? "speed" : "size";
  return [
    ["WebAssembly", "a binary module", { kind: "player", arch: "wasm", optimize, ...shared }],
    ["JavaScript", "a module", { kind: "player", arch: "js", optimize, ...shared }],
    ["HTML", "a page that plays", { kind: "player", arch: "html" }],
    ["386", "32-bit assembly", { kind: "player", arch: "386", os, ...shared }],
    ["amd64", "64-bit assembly", { kind: "player", arch: "amd64", os, ...shared }],
  ];
}

export function ExportDialog() {
  const { dialog, editor, banks, store } = useStudio();
  const settings = useMemo(() => store.value("player", 1, USUAL_SETTINGS), []);
  const exporter = useMemo(createExporter, []);
  const [running, setRunning] = useState<{ share?: number }>();
  const [report, setReport] = useState({ text: "", isError: false });
  useEffect(() => () => exporter.stop("Cancelled."), []);

  const start = async (target: ExportTarget): Promise<void> => {
    const { song, work } = editor;
    setRunning({});
    try {
      assertPlayable(song);
      const job = { yaml: writeSong(song), name: work.name, samples: banks.bank.get()?.words, target };
      const { files, notes } = await exporter.call(job, (share) => setRunning({ share }));
      for (const { extension, content } of files) download(work.name + extension, content);
      const made = files.map(
        ({ extension, content }) => `${work.name}${extension}: ${content.size.toLocaleString("en")} bytes`,
      );
      setReport({ text: [...made, ...notes].join("\n"), isError: false });
    } catch (error) {
      setReport({ text: messageOf(error), isError: true });
    }
    setRunning(undefined);
  };
  const offer = (title: string, offers: Offer[]) => (
    <fieldset class="offers">
      <legend>{title}</legend>
      {offers.map(([name, detail, target]) => (
        <button
          key={name}
          type="button"
          autofocus={name === "WAV"}
          aria-label={name}
          aria-disabled={running !== undefined}
          onClick={() => running || start(target)}
        >
          <b>{name}</b>
          <span class="hint">{detail}</span>
        </button>
      ))}
    </fieldset>
  );

  return (
    <Dialog title="Export" class="export" onClose={() => dialog.set(undefined)}>
      {offer("Audio", AUDIO)}
      {offer("Tiny player", players(useValue(settings)))}
      <PlayerFields settings={settings} />
      {offer("Score", SCORES)}
      <footer>
        {running ? (
          <>
            <progress
              key={running.share === undefined}
              class="spacer"
              aria-label="Exporting"
              {...(running.share === undefined ? {} : { value: running.share })}
            />
            <button type="button" onClick={() => exporter.stop("Cancelled.")}>
              Cancel
            </button>
          </>
        ) : (
          <p class={report.isError ? "report error" : "report"} role={report.isError ? "alert" : "status"}>
            {report.text}
          </p>
        )}
      </footer>
    </Dialog>
  );
}
