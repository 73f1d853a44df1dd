import { type Instrument, LIMITS, type Unit, withFreshIds } from "timbrel/song";
import { moved, Refusal } from "./basics.ts";
import type { Editor } from "./editor.ts";
import { moveInstrument } from "./track-edits.ts";
import { aimSend, changeUnits, type Port, setParameters, type UnitPlace } from "./unit-edits.ts";
import { Value } from "./value.ts";

/** Editing the units of the selected instrument. */
export class Rack {
  /** The send that waits to be pointed at a port. */
  readonly aiming = new Value<UnitPlace | undefined>(undefined);
  readonly #editor: Editor;

  constructor(editor: Editor) {
    this.#editor = editor;
    editor.state.subscribe(({ song }, before) => song.patch !== before.song.patch && this.aiming.set(undefined));
  }

  get units(): Unit[] {
    return this.#editor.instrument?.units ?? [];
  }

  /** The indexes of the first selected unit and of the one after the last. */
  get selection(): [from: number, to: number] {
    const { unit, unitAnchor = unit } = this.#editor.place;
    return [Math.min(unit, unitAnchor), Math.min(this.units.length, Math.max(unit, unitAnchor) + 1)];
  }

  get selected(): Unit[] {
    return this.units.slice(...this.selection);
  }

  /** If the last of the units is a send with no target, aiming it begins. */
  insert(units: Unit[], at: number): void {
    const { song, place } = this.#editor;
    if (song.patch.reduce((sum, each) => sum + each.units.length, units.length) > LIMITS.units) {
      throw new Refusal(`A song can have up to ${LIMITS.units} units.`);
    }
    const unit = at + units.length - 1;
    this.#change("add unit", (old) => old.toSpliced(at, 0, ...units), unit);
    const last = units.at(-1);
    if (last?.type === "send" && !last.parameters.target) this.aiming.set({ instrument: place.instrument, unit });
  }

  remove(): void {
    const [from, to] = this.selection;
    this.#change("remove unit", (units) => units.toSpliced(from, to - from), from);
  }

  /** Moves the selected units so that the first of them gets the index `at`. */
  moveTo(at: number): void {
    const [from, to] = this.selection;
    const { unit, unitAnchor } = this.#editor.place;
    if (at < 0 || at + to - from > this.units.length) return;
    const anchor = unitAnchor === undefined ? undefined : unitAnchor + at - from;
    this.#change("move unit", (units) => moved(units, from, to - from, at), unit + at - from, anchor);
  }

  toggleBypass(): void {
    const [from, to] = this.selection;
    const { unit, unitAnchor } = this.#editor.place;
    const disabled = this.selected.some((each) => !each.disabled);
    const toggle = (each: Unit, index: number): Unit => (index >= from && index < to ? { ...each, disabled } : each);
    this.#change("bypass", (units) => units.map(toggle), unit, unitAnchor);
  }

  /** Turns of one knob that follow one another are one step of undo. */
  set(unit: number, name: string, value: number): void {
    const { song, place } = this.#editor;
    const next = setParameters(song, { instrument: place.instrument, unit }, { [name]: value });
    this.#editor.edit(`change ${name}`, next, { merge: `${place.instrument} ${unit} ${name}` });
  }

  startAiming(): void {
    const { instrument, unit } = this.#editor.place;
    if (this.units[unit]?.type !== "send") throw new Refusal("Select a send first.");
    this.aiming.set({ instrument, unit });
  }

  aimAt(port: Port): void {
    const send = this.aiming.get();
    if (!send) return;
    this.aiming.set(undefined);
    this.#editor.edit("aim send", aimSend(this.#editor.song, send, port), { place: send });
  }

  /** A master effect goes last, with no track. Any other instrument goes before those. */
  addInstrument(instrument: Instrument): void {
    const { song } = this.#editor;
    const isMaster = instrument.units.find(({ type }) => type !== "")?.type === "in";
    if (!isMaster) this.#editor.insertInstrument(instrument);
    else {
      const patch = [...song.patch, withFreshIds(instrument, song.patch)];
      this.#editor.edit("add instrument", { ...song, patch }, { place: { instrument: song.patch.length } });
    }
  }

  moveInstrument(from: number, to: number): void {
    const { song, place } = this.#editor;
    const next = moveInstrument(song, from, to);
    const instrument = next.patch.indexOf(song.patch[from]!);
    this.#editor.edit("move instrument", next, { place: { instrument, unit: place.unit } });
  }

  #change(label: string, change: (units: Unit[]) => Unit[], unit: number, unitAnchor?: number): void {
    const { song, place } = this.#editor;
    this.#editor.edit(label, changeUnits(song, place.instrument, change), { place: { unit, unitAnchor } });
  }
}
