import { useMemo, useState } from "preact/hooks";
import { AUDITION, type Candidate } from "timbrel/match";
import { writeInstrument } from "timbrel/song";
import { Dialog, download, NumberField, useCommands, useValue } from "../../controls/index.ts";
import { plural } from "../../model/basics.ts";
import type { Studio } from "../../studio.ts";
import type { PageProps } from "../page.ts";
import { Breeder, type Keep } from "./breeder.ts";
import { Dopamine, Traits, Waveform } from "./pictures.tsx";
import { NO_TASTE, storedTaste } from "./stored-taste.ts";
import "./evolve.css";

function KeptSound({ studio, keep, onPlay }: { studio: Studio; keep: Keep; onPlay(): void }) {
  const { editor, commands, messages } = studio;
  const { instrument, source } = keep;
  // Instruments are never changed in place, so one that was edited meanwhile is not found, and is left alone.
  const place = useValue(editor.state, ({ song }) => song.patch.indexOf(source));
  const use = (edit: () => void): void =>
    void commands.attempt(() => {
      edit();
      messages.info(`"${instrument.name}" is in the song.`);
    });
  return (
    <li>
      <button type="button" class="evolve-play" aria-label={`Play ${instrument.name}`} onClick={onPlay}>
        <Waveform sound={keep.sound} />
      </button>
      <span class="evolve-name">{instrument.name}</span>
      <button type="button" onClick={() => use(() => editor.insertInstrument(instrument))}>
        Add to song
      </button>
      <button
        type="button"
        disabled={place < 0}
        title={`In place of ${source.name || "the instrument that it came from"}`}
        onClick={() => use(() => editor.replaceInstrument(place, instrument))}
      >
        Replace
      </button>
      <button type="button" onClick={() => download(`${instrument.name}.yml`, writeInstrument(instrument))}>
        Download
      </button>
    </li>
  );
}

export default function EvolveView({ studio }: PageProps) {
  const { editor, commands, store, transport } = studio;
  const breeder = useMemo(() => new Breeder(studio), [studio]);
  const stored = useMemo(() => store.value("evolve", 1, { change: 50, note: 72 }), [store]);
  const [settings, { round, isBusy, keeps, dopamines }] = [useValue(stored), useValue(breeder.state)];
  const answers = useValue(storedTaste(studio), (taste) => taste.answers?.length ?? 0);
  const patch = useValue(editor.state, ({ song }) => song.patch);
  const selected = useValue(editor.state, ({ place }) => place.instrument);
  const [chosen, setChosen] = useState<number>();
  const [isResetting, setResetting] = useState(false);
  const index = Math.min(chosen ?? selected, patch.length - 1);

  const play = (candidate: Candidate | undefined): Promise<void> | undefined =>
    candidate && transport.audition(candidate.instrument, { note: settings.note, seconds: AUDITION.heldSeconds });
  const start = async (): Promise<void> =>
    play(await breeder.start(patch[index]!, { amount: settings.change / 100, note: settings.note }));
  const actions = [
    { id: "skip", title: "Skip", key: "Left", hint: "←", run: async () => play(await breeder.answer(false)) },
    { id: "again", title: "Play again", key: "Up", hint: "↑", run: () => play(round?.offer) },
    { id: "origin", title: "Play the original", key: "Down", hint: "↓", run: () => play(round?.origin) },
    { id: "keep", title: "Keep", key: "Right", hint: "→", run: async () => play(await breeder.answer(true)) },
  ];
  useCommands(
    actions.map(({ id, title, key, run }) => ({ id: `evolve.${id}`, title, scope: "evolve", keys: [key], run })),
  );
  const reset = (): void => {
    storedTaste(studio).set({ ...NO_TASTE });
    breeder.update({ dopamines: [] });
    setResetting(false);
  };

  return (
    <div class="evolve-page">
      <div class="toolbar">
        <select
          aria-label="Instrument"
          value={index}
          onChange={(event) => setChosen(Number(event.currentTarget.value))}
        >
          {patch.map(({ name }, at) => (
            <option key={at} value={at}>
              {name || `Instrument ${at + 1}`}
            </option>
          ))}
        </select>
        <NumberField
          label="Change"
          title="How far variations stray, in percent"
          value={settings.change}
          min={5}
          max={100}
          onChange={(change) => stored.set({ ...settings, change })}
        />
        <NumberField
          label="Note"
          title="The key to listen on: 72 is middle C"
          value={settings.note}
          min={12}
          max={127}
          onChange={(note) => stored.set({ ...settings, note })}
        />
        <button
          type="button"
          class={round ? "" : "primary"}
          disabled={isBusy || index < 0}
          onClick={() => commands.attempt(start)}
        >
          {round ? "Start again" : "Start"}
        </button>
        <span class="spacer" />
        <output class="hint" aria-label="Taste">
          Taste learned from {plural(answers, "answer")}
        </output>
        <button type="button" onClick={() => studio.show("network", { kind: "link", text: "taste" })}>
          Show the circuit
        </button>
        <button type="button" disabled={isBusy} onClick={() => setResetting(true)}>
          Reset taste…
        </button>
      </div>
      <div class="evolve-body">
        {round ? (
          <section class="panel evolve-offer" aria-busy={isBusy}>
            <header>
              <h2>
                Variation {round.number} of {round.source.name || "the instrument"}
              </h2>
              <span class="hint">{Math.round(50 + 50 * round.offer.prediction)}% likely to be kept</span>
            </header>
            <Waveform sound={round.offer.sound} />
            <Traits offer={round.offer.traits} origin={round.origin.traits} />
            <div class="evolve-answers">
              {actions.map(({ id, title, hint, run }) => (
                <button
                  key={id}
                  type="button"
                  class={id === "keep" ? "primary" : ""}
                  aria-label={title}
                  onClick={() => commands.attempt(run)}
                >
                  {title} <kbd>{hint}</kbd>
                </button>
              ))}
            </div>
            <h3>
              Dopamine <span class="hint">how much better or worse each answer was than the circuit expected</span>
            </h3>
            <Dopamine dopamines={dopamines} />
          </section>
        ) : (
          <p class="empty">
            Pick an instrument and press Start. Keep or skip each variation, and the offers come to suit you. Your taste
            stays in this browser, and carries over to other instruments.
          </p>
        )}
        {(round || keeps.length > 0) && (
          <section class="panel evolve-keeps">
            <h2>Kept</h2>
            <p class="hint">They stay here until the studio is closed. Add or download those that you want.</p>
            <ul aria-label="Kept sounds">
              {keeps.map((keep) => (
                <KeptSound
                  key={keep.instrument.name}
                  studio={studio}
                  keep={keep}
                  onPlay={() => commands.attempt(() => play(keep))}
                />
              ))}
            </ul>
          </section>
        )}
      </div>
      {isResetting && (
        <Dialog title="Reset taste" onClose={() => setResetting(false)}>
          <p>The circuit will forget {plural(answers, "answer")}. The sounds that you kept stay.</p>
          <button type="button" class="primary" onClick={reset}>
            Forget my taste
          </button>
        </Dialog>
      )}
    </div>
  );
}
