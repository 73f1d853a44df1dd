// biome-ignore-all lint/a11y/useSemanticElements: a table cannot hold only the rows that are in view
// biome-ignore-all lint/a11y/useFocusableInteractive: the grid has the focus, and names its cell in aria-activedescendant
import type { ComponentChildren } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Song } from "timbrel/song";
import { useStudio, useValue } from "../../../controls/index.ts";
import { useContextMenu } from "../../../controls/menu.tsx";
import { range } from "../../../model/basics.ts";
import type { Cell, Place } from "../../../model/editor.ts";
import { SHEETS, selectedBlock } from "../../../model/sheets.ts";
import { instrumentsOfTrack, songRows } from "../../../model/voices.ts";
import { BLOCK_MENU } from "../../../shell/menus.ts";
import { tintOf } from "../tint.ts";
import { COLUMN, GUTTER, HEADER, LINE, reveal, useViewport } from "./viewport.ts";

export interface Look {
  text: string;
  class: string;
  /** Small, in the corner. */
  tag?: string | undefined;
}

export interface GridProps {
  name: Place["sheet"];
  label: string;
  lineLook(song: Song, line: number): Look;
  cellLook(song: Song, track: number, line: number): Look;
  /** It stays at the top. */
  header?: ComponentChildren;
  footer?: ComponentChildren;
}

/** It moves without the grid being drawn again. */
function Playhead({ rowsPerLine, lines }: { rowsPerLine: number; lines: number }) {
  const { transport } = useStudio();
  const line = useValue(transport.row, (row) => Math.floor(row / rowsPerLine));
  return useValue(transport.playing) && line < lines ? (
    <div class="playhead" style={{ top: `${line * LINE}px` }} />
  ) : null;
}

/** The notes or the order list. Both show the one cursor, and commands act on the one that last had the focus. */
export function Grid({ name, label, lineLook, cellLook, header, footer }: GridProps) {
  const { editor, transport } = useStudio();
  const { song, place, work } = useValue(editor.state);
  const loop = useValue(transport.loop);
  const ref = useRef<HTMLDivElement>(null);
  const body = useRef<HTMLDivElement>(null);
  const pressed = useRef<Cell | undefined>(undefined);
  const [viewport, measure] = useViewport(ref);
  const context = useContextMenu(label, BLOCK_MENU);
  const rowsPerLine = SHEETS[name].rowsPerLine(song);
  const [lineCount, trackCount] = [songRows(song) / rowsPerLine, song.score.tracks.length];
  const cursorLine = Math.floor(place.row / rowsPerLine);
  const block = place.anchor && selectedBlock(song, place, SHEETS[name]);
  const isSelected = (track: number, line: number): boolean =>
    place.sheet === name &&
    !!block &&
    track >= block.track &&
    track < block.track + block.tracks &&
    line >= block.line &&
    line < block.line + block.lines;

  useLayoutEffect(() => {
    // Under the mouse the grid keeps still, unless a drag leaves it.
    const margin = pressed.current ? 0 : name === "notes" ? Infinity : 2 * LINE;
    reveal(ref.current!, place.track, cursorLine, header ? HEADER : 0, margin);
    measure();
  }, [place.track, cursorLine, work.id]);

  const cellAt = ({ clientX, clientY }: MouseEvent): Cell => {
    const { left, top } = body.current!.getBoundingClientRect();
    const isInGutter = clientX < ref.current!.getBoundingClientRect().left + GUTTER && !pressed.current;
    const track = isInGutter ? place.track : Math.floor((clientX - left - GUTTER) / COLUMN);
    return {
      track: Math.min(track, trackCount - 1),
      row: Math.min(Math.floor((clientY - top) / LINE), lineCount - 1) * rowsPerLine,
    };
  };
  const onPointerDown = (event: PointerEvent): void => {
    const cell = cellAt(event);
    if (event.button !== 0 && isSelected(cell.track, cell.row / rowsPerLine)) return;
    const anchor = event.shiftKey ? (place.anchor ?? { track: place.track, row: place.row }) : undefined;
    if (event.button === 0) {
      pressed.current = anchor ?? cell;
      body.current!.setPointerCapture(event.pointerId);
    }
    editor.moveTo({ ...cell, anchor, sheet: name });
  };
  const onPointerMove = (event: PointerEvent): void => {
    const [anchor, cell] = [pressed.current, cellAt(event)];
    if (anchor)
      editor.moveTo({ ...cell, anchor: cell.track === anchor.track && cell.row === anchor.row ? undefined : anchor });
  };
  const onScroll = (): void => {
    const grid = ref.current!;
    for (const other of grid.parentElement!.querySelectorAll(".grid")) other.scrollLeft = grid.scrollLeft;
    measure();
  };

  const tracks = range(viewport.tracks[0], Math.min(viewport.tracks[1], trackCount));
  const tints = tracks.map((track) => tintOf(instrumentsOfTrack(song, track)[0]));
  const renderLine = (line: number) => {
    const look = lineLook(song, line);
    const isLooped = loop && line * rowsPerLine >= loop.from && line * rowsPerLine < loop.to;
    return (
      <div
        key={line}
        role="row"
        aria-rowindex={line + 1}
        class={`line ${look.class} ${line === cursorLine ? "here" : ""}`}
        style={{ top: `${line * LINE}px` }}
      >
        <span
          role="rowheader"
          data-looped={isLooped || undefined}
          data-tag={look.tag}
          style={{ marginRight: `${viewport.tracks[0] * COLUMN}px` }}
        >
          {look.text}
        </span>
        {tracks.map((track, index) => {
          const { text, tag, class: kind } = cellLook(song, track, line);
          const id = line === cursorLine && track === place.track ? `${name}-cursor` : undefined;
          return (
            <span
              key={track}
              id={id}
              role="gridcell"
              aria-colindex={track + 2}
              aria-selected={isSelected(track, line)}
              class={kind}
              data-tag={tag}
              style={tints[index]}
            >
              {text}
            </span>
          );
        })}
      </div>
    );
  };

  return (
    <>
      <div
        ref={ref}
        class={`grid ${name}`}
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-rowcount={lineCount}
        aria-colcount={trackCount + 1}
        aria-multiselectable="true"
        aria-activedescendant={`${name}-cursor`}
        data-scope={`${name} score`}
        data-home={name === "notes" ? "" : undefined}
        style={{ "--width": `${GUTTER + trackCount * COLUMN}px` }}
        onFocus={() => editor.moveTo({ sheet: name })}
        onScroll={onScroll}
      >
        {header}
        <div
          ref={body}
          class="grid-body"
          role="rowgroup"
          style={{ height: `${lineCount * LINE}px` }}
          onPointerDown={onPointerDown}
          onPointerMove={onPointerMove}
          onLostPointerCapture={() => {
            pressed.current = undefined;
          }}
          onContextMenu={context.open}
        >
          {range(viewport.lines[0], Math.min(viewport.lines[1], lineCount)).map(renderLine)}
          <Playhead rowsPerLine={rowsPerLine} lines={lineCount} />
        </div>
        {footer}
      </div>
      {context.menu}
    </>
  );
}
