import { useEffect } from "preact/hooks";
import { sampleOscillator } from "timbrel/audio";
import { createUnit } from "timbrel/song";
import { CommandButton, useStudio, useValue } from "../controls/index.ts";
import { Picker } from "../controls/picker.tsx";
import { setParameters } from "../model/unit-edits.ts";

/** Points the selected oscillator at a sample of the bank, in tune and with its loop. */
export function SamplePicker() {
  const { banks, editor, transport, messages } = useStudio();
  const bank = useValue(banks.bank);
  useEffect(() => () => transport.stopAudition(), []);
  const items = (bank?.contents.samples ?? []).map(({ name, frames, sampleRate }, index) => ({
    name: name || `Sample ${index}`,
    detail: bank!.contents.instruments.find(({ regions }) => regions.some(({ sample }) => sample === index))?.name,
    aside: `${Math.round((1000 * frames) / sampleRate)} ms`,
    index,
  }));
  const hear = async ({ index }: { index: number }): Promise<void> => {
    const oscillator = createUnit("oscillator", sampleOscillator(bank!.contents, index).parameters);
    const envelope = createUnit("envelope", { attack: 0, sustain: 128 });
    const units = [envelope, oscillator, createUnit("mulp"), createUnit("pan"), createUnit("out")];
    await transport.audition({ numVoices: 1, units });
  };
  const choose = async ({ index }: { index: number }): Promise<void> => {
    const { parameters, warnings } = sampleOscillator(bank!.contents, index);
    editor.edit("choose sample", setParameters(editor.song, editor.place, parameters));
    if (warnings.length > 0) messages.info(warnings.join("\n"));
  };
  return (
    <Picker<(typeof items)[number]>
      title="Samples"
      items={items}
      onTry={hear}
      onChoose={choose}
      footer={(item, pick) => (
        <>
          <span class="hint spacer">{bank?.name ?? "Samples come from a DLS bank, such as gm.dls of Windows."}</span>
          <CommandButton id="file.bank" />
          <button type="button" class="primary" disabled={!item} onClick={() => pick()}>
            Use
          </button>
        </>
      )}
    />
  );
}
