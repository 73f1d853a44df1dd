import { useEffect, useRef } from "preact/hooks";
import { keepFocus } from "../controls/command-button.tsx";
import { useStudio, useValue } from "../controls/index.ts";
import { type Draw, scope, spectrum } from "./drawing.ts";
import { Hints } from "./hints.tsx";
import { Readout } from "./readout.tsx";
import { SizeMeter } from "./size-meter.tsx";

const FRAME_MS = 30;
const SILENT_LUFS = -90;

/** It is drawn only while there is sound, so that an idle studio costs nothing. */
function Display({ label, create }: { label: string; create(): Draw }) {
  const { audio, theme } = useStudio();
  const ref = useRef<HTMLCanvasElement>(null);
  const isSounding = useValue(audio.loudness, ({ shortTerm }) => shortTerm > SILENT_LUFS);
  useEffect(() => {
    const canvas = ref.current!;
    const [pen, draw, { color }] = [canvas.getContext("2d")!, create(), getComputedStyle(canvas)];
    let [frame, drawn] = [0, -Infinity];
    const paint = (time: number): void => {
      if (isSounding) frame = requestAnimationFrame(paint);
      if (time - drawn < FRAME_MS) return;
      drawn = time;
      pen.clearRect(0, 0, canvas.width, canvas.height);
      draw(pen, audio.analyser);
    };
    const resizing = new ResizeObserver(() => {
      canvas.width = canvas.clientWidth * devicePixelRatio;
      canvas.height = canvas.clientHeight * devicePixelRatio;
      Object.assign(pen, { fillStyle: color, strokeStyle: color, lineWidth: 1.2 * devicePixelRatio });
      draw(pen, audio.analyser);
    });
    resizing.observe(canvas);
    frame = requestAnimationFrame(paint);
    return () => {
      cancelAnimationFrame(frame);
      resizing.disconnect();
    };
  }, [isSounding, useValue(theme)]);
  return <canvas ref={ref} role="img" aria-label={label} title={label} />;
}

const decibels = (level: number): string => (level > SILENT_LUFS ? level.toFixed(1) : "–");

function Loudness() {
  const { audio } = useStudio();
  const { shortTerm, integrated, truePeak } = useValue(audio.loudness);
  return (
    <button
      type="button"
      class="quiet readouts"
      title="Click to measure afresh"
      onMouseDown={keepFocus}
      onClick={() => audio.resetMeter()}
    >
      <Readout label="LUFS 3 s">{decibels(shortTerm)}</Readout>
      <Readout label="LUFS all">{decibels(integrated)}</Readout>
      <Readout label="True peak" alarm={truePeak > 0}>
        {decibels(truePeak)}
      </Readout>
    </button>
  );
}

function Load() {
  const percent = useValue(useStudio().transport.load, (share) => Math.round(1000 * share) / 10);
  return (
    <Readout label="CPU" title="The song's share of the audio thread's time" alarm={percent > 80}>
      {percent.toFixed(1)}%
    </Readout>
  );
}

export function StatusBar() {
  return (
    <footer class="status-bar">
      <Hints />
      <Display label="Scope" create={scope} />
      <Display label="Spectrum" create={spectrum} />
      <Loudness />
      <Load />
      <SizeMeter />
    </footer>
  );
}
