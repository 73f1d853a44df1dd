import { openAudio } from "timbrel/audio";
import { type Match, type MatchProgress, matchRecording, matchSize, serveMatching } from "timbrel/match";
import { messageOf } from "../../model/basics.ts";
import type { FromWorker, Settings, Sighting, ToWorker } from "./protocol.ts";
import { sightingsOf } from "./spectrogram.ts";

const REPORT_MS = 200;
const post = (message: FromWorker): void => self.postMessage(message);
const stop = new AbortController();

async function lead(file: File, settings: Settings, workers: MessagePort[]): Promise<void> {
  let draw: ((match: Match) => Sighting) | undefined;
  const sight = (match: Match): Sighting => {
    draw ??= sightingsOf(match.recording);
    return draw(match);
  };
  let reported = { time: -Infinity, distance: Infinity };
  const onProgress = ({ done, distance, current }: MatchProgress): void => {
    if (performance.now() - reported.time < REPORT_MS) return;
    post({ type: "progress", done, sighting: distance === reported.distance ? undefined : sight(current()) });
    reported = { time: performance.now(), distance };
  };
  const onMessage = (text: string): void => post({ type: "message", text });
  const audio = await openAudio(await file.arrayBuffer());
  const match = await matchRecording(audio, { ...settings, workers, signal: stop.signal, onProgress, onMessage });
  const compress = await (await import("../../files/brotli.ts")).loadCompressor();
  post({ type: "end", sighting: { ...sight(match), bytes: matchSize(match, compress).instrument } });
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data.type === "serve") serveMatching(data.port);
  else if (data.type === "stop") stop.abort(new Error("the search was stopped before it had found anything"));
  else lead(data.file, data.settings, data.ports).catch((error) => post({ type: "error", text: messageOf(error) }));
};
