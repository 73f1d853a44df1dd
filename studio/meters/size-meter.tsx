import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { type Song, writeSong } from "timbrel/song";
import { keepFocus } from "../controls/command-button.tsx";
import { useStudio, useValue } from "../controls/index.ts";
import { messageOf } from "../model/basics.ts";
import { WorkerCalls } from "../shell/worker-calls.ts";
import { Readout } from "./readout.tsx";
import type { SizeRequest } from "./size.worker.ts";

/** Long enough for the edit to be compiled and heard first. */
const PAUSE_MS = 250;

interface Size {
  bytes?: number;
  /** Since the last estimate of the same song and target. */
  change?: number;
  failure?: string;
  of?: string;
  song?: Song;
}

/** The compressed size of the exported player, and what the last edit did to it. */
export function SizeMeter() {
  const { editor, banks, store } = useStudio();
  const song = useValue(editor.state, (state) => state.song);
  const target = useMemo(() => store.value<SizeRequest["arch"]>("size-target", 1, "wasm"), []);
  const [arch, samples] = [useValue(target), useValue(banks.bank)?.words];
  const worker = useMemo(
    () =>
      new WorkerCalls<SizeRequest, number>(
        () => new Worker(new URL("./size.worker.ts", import.meta.url), { type: "module" }),
      ),
    [],
  );
  const queue = useRef(Promise.resolve());
  const [{ bytes, change, failure, song: measured }, setSize] = useState<Size>({});

  useEffect(() => {
    let isWanted = true;
    const of = `${editor.work.id} ${arch}`;
    const estimate = async (): Promise<void> => {
      if (!isWanted) return;
      try {
        const bytes = await worker.call({ yaml: writeSong(song), arch, samples });
        setSize((old) => ({ bytes, song, of, change: old.of === of ? bytes - old.bytes! : 0 }));
      } catch (error) {
        setSize((old) => ({ ...old, song, failure: messageOf(error) }));
      }
    };
    const timer = setTimeout(() => {
      queue.current = queue.current.then(estimate);
    }, PAUSE_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [song, arch, samples]);

  const other = arch === "js" ? "wasm" : "js";
  return (
    <button
      type="button"
      class="quiet readouts size"
      aria-busy={measured !== song}
      title={`${failure ?? "The player with this song, after Brotli. An export searches on and is a little smaller."}\nClick for the ${other} player.`}
      onMouseDown={keepFocus}
      onClick={() => target.set(other)}
    >
      <Readout label={`Player, ${arch}`}>{failure || bytes === undefined ? "–" : `${bytes} B`}</Readout>
      <span class="change">{!failure && !!change && `${change > 0 ? "+" : "−"}${Math.abs(change)}`}</span>
    </button>
  );
}
