import { encode } from "fast-png";
import { GLYPH_HEIGHT, GLYPH_WIDTH, glyphRows } from "./font.ts";

export type Colour = readonly number[];

export const INK: Colour = [40, 40, 48];
const TEXT_SCALE = 2;

export interface TextOptions {
  /** The share of the text that lies before the point: 0.5 centres it. */
  align?: number;
  /** Runs from the bottom to the top. */
  upright?: boolean;
}

/** A white picture to draw on. */
export class Canvas {
  readonly width: number;
  readonly height: number;
  readonly #pixels: Uint8Array;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.#pixels = new Uint8Array(3 * width * height).fill(255);
  }

  fill(left: number, top: number, width: number, height: number, colour: Colour): void {
    const [x0, y0] = [Math.round(left), Math.round(top)];
    for (let y = Math.max(y0, 0); y < Math.min(y0 + height, this.height); y++) {
      for (let x = Math.max(x0, 0); x < Math.min(x0 + width, this.width); x++)
        this.#pixels.set(colour, 3 * (y * this.width + x));
    }
  }

  /** The point is halfway up the letters. */
  write(text: string, x: number, y: number, { align = 0, upright = false }: TextOptions = {}): void {
    for (const [index, character] of [...text].entries()) {
      for (const [row, bits] of glyphRows(character).entries()) {
        for (let column = 0; column < GLYPH_WIDTH - 1; column++) {
          if (!(bits & (16 >> column))) continue;
          const along = TEXT_SCALE * ((index - align * text.length) * GLYPH_WIDTH + column);
          const down = TEXT_SCALE * (row - GLYPH_HEIGHT / 2);
          this.fill(x + (upright ? down : along), y + (upright ? -along : down), TEXT_SCALE, TEXT_SCALE, INK);
        }
      }
    }
  }

  toPng(): Uint8Array {
    return encode({ width: this.width, height: this.height, data: this.#pixels, channels: 3 });
  }
}
