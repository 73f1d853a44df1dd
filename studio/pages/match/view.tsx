import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { midiToPitch, pitchName } from "timbrel/audio";
import { type Instrument, writeInstrument } from "timbrel/song";
import { chooseFile, download, NumberField, useCommands, useValue } from "../../controls/index.ts";
import type { PageProps } from "../page.ts";
import { Listening } from "./listening.ts";
import { type Attempt, Matcher } from "./matcher.ts";
import { Convergence, Spectrogram } from "./pictures.tsx";
import "./match.css";

const AUDIO_FILES = "audio/*,.wav,.aif,.aiff,.flac,.mp3,.ogg,.opus";
const SIDES = [
  ["Recording", "recording", "A"],
  ["Match", "sound", "B"],
] as const;

function Result({ attempt, onPlay }: { attempt: Attempt; onPlay(side: "recording" | "sound"): void }) {
  const { file, sighting, message, isRunning, done, history } = attempt;
  if (!sighting) return <p class="empty">Listening to {file.name}…</p>;
  const { match, pictures } = sighting;
  const key = pitchName(midiToPitch(match.note - 12));
  return (
    <div class="match-result">
      {SIDES.map(([title, side, shortcut], index) => (
        <section key={side} class="panel">
          <header>
            <h3>{index === 0 ? file.name : title}</h3>
            <button type="button" aria-label={`Play ${title.toLowerCase()}`} onClick={() => onPlay(side)}>
              Play <kbd>{shortcut}</kbd>
            </button>
          </header>
          <Spectrogram
            picture={pictures[index]!}
            label={`${title} spectrogram`}
            seconds={match.recording.length / 44_100}
          />
        </section>
      ))}
      <section class="panel match-figures">
        <header>
          <output aria-label="Distance" aria-live="off">
            {match.distance.toFixed(2)} dB
          </output>
          <span class="hint">
            from the recording, with {match.instrument.units.length} units, on note {match.note} ({key}
            {match.pitch === undefined && ", unpitched"})
          </span>
          <span class="spacer" />
          {isRunning ? (
            <progress aria-label="Search" value={done} />
          ) : (
            <span class="hint">
              About {sighting.bytes} bytes, after {match.evaluations} tries
            </span>
          )}
        </header>
        <Convergence history={history} done={done} />
        {message && <p class="hint">{message[0]!.toUpperCase() + message.slice(1)}.</p>}
      </section>
    </div>
  );
}

export default function MatchView({ studio, arrival }: PageProps) {
  const { editor, messages, store, commands } = studio;
  const matcher = useMemo(() => new Matcher((text) => messages.error(text)), [messages]);
  const listening = useMemo(() => new Listening(studio), [studio]);
  const stored = useMemo(() => store.value("match", 1, { seconds: 30, maxUnits: 40, concertPitch: false }), [store]);
  const [settings, attempt] = [useValue(stored), useValue(matcher.attempt)];
  const patch = useValue(editor.state, ({ song }) => song.patch);
  const [fromInstrument, setFromInstrument] = useState(false);
  const searches = useRef(0);
  const match = attempt?.sighting?.match;
  // Instruments are never changed in place, so one that was edited or removed meanwhile is not found, and is left alone.
  const place = attempt?.replaces ? patch.indexOf(attempt.replaces) : -1;

  const search = (file: File, replaces: Instrument | undefined, start?: Instrument): void => {
    const maxUnits = Math.min(Math.max(settings.maxUnits, (start?.units.length ?? 0) + 1), 63);
    const name = file.name.replace(/\.[^.]*$/, "");
    matcher.start(file, replaces, { ...settings, maxUnits, start, name, seed: ++searches.current });
  };
  const begin = (file: File, replaces: Instrument | undefined): void =>
    search(file, replaces, fromInstrument ? replaces : undefined);
  const choose = async (): Promise<void> => {
    const file = await chooseFile(AUDIO_FILES);
    if (file) begin(file, editor.instrument);
  };
  const play = (side: "recording" | "sound"): void => match && listening.play(match[side]);
  const keep = (index: number): void =>
    void commands.attempt(() => {
      if (index < 0) editor.insertInstrument(match!.instrument);
      else editor.replaceInstrument(index, match!.instrument);
      messages.info(
        `Kept "${match!.instrument.name}". It sounds like the recording on ${pitchName(midiToPitch(match!.note - 12))}.`,
      );
      discard();
      studio.show("song");
    });
  const discard = (): void => {
    listening.stop();
    matcher.discard();
  };

  // A drop starts one search, with the settings of that moment.
  useEffect(() => {
    if (arrival?.kind === "drop") begin(arrival.file, editor.song.patch[arrival.instrument ?? -1]);
  }, [arrival]);
  useCommands(
    SIDES.map(([title, side, key]) => ({
      id: `match.play-${side}`,
      title: `Play the ${title.toLowerCase()}`,
      scope: "match",
      keys: [key],
      run: () => play(side),
    })),
  );

  return (
    <div class="match-page">
      <div class="toolbar">
        <button type="button" onClick={choose}>
          Choose a recording…
        </button>
        <NumberField
          label="Seconds"
          title="How long to search"
          value={settings.seconds}
          min={1}
          max={600}
          onChange={(seconds) => stored.set({ ...settings, seconds })}
        />
        <NumberField
          label="Units"
          title="The most units"
          value={settings.maxUnits}
          min={6}
          max={63}
          onChange={(maxUnits) => stored.set({ ...settings, maxUnits })}
        />
        <button
          type="button"
          title="Tune to the nearest key, rather than to the recording"
          aria-pressed={settings.concertPitch}
          onClick={() => stored.set({ ...settings, concertPitch: !settings.concertPitch })}
        >
          Concert pitch
        </button>
        <button
          type="button"
          title="Search from the instrument that the recording is dropped on"
          aria-pressed={fromInstrument}
          onClick={() => setFromInstrument(!fromInstrument)}
        >
          Start from the instrument
        </button>
        <span class="spacer" />
        {attempt?.isRunning && (
          <button type="button" onClick={() => matcher.stop()}>
            Stop searching
          </button>
        )}
        {attempt && match && !attempt.isRunning && (
          <>
            <button type="button" onClick={() => search(attempt.file, attempt.replaces, match.instrument)}>
              Search on
            </button>
            <button type="button" onClick={() => begin(attempt.file, attempt.replaces)}>
              Start over
            </button>
          </>
        )}
        {match && (
          <>
            <button
              type="button"
              onClick={() => download(`${match.instrument.name}.yml`, writeInstrument(match.instrument))}
            >
              Download
            </button>
            <button type="button" class={place < 0 ? "primary" : ""} onClick={() => keep(-1)}>
              Keep as a new instrument
            </button>
            {place >= 0 && (
              <button type="button" class="primary" onClick={() => keep(place)}>
                Keep in place of {patch[place]!.name || `instrument ${place + 1}`}
              </button>
            )}
          </>
        )}
        {attempt && (
          <button type="button" onClick={discard}>
            Discard
          </button>
        )}
      </div>
      {attempt ? (
        <Result attempt={attempt} onPlay={play} />
      ) : (
        <p class="empty">
          Drop a recording of one note or hit here, or on an instrument of the song, to find an instrument that sounds
          like it. Nothing is uploaded.
        </p>
      )}
    </div>
  );
}
