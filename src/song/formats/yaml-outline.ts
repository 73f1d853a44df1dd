import type { EventType, State } from "js-yaml";
import { type Comment, isMapping, type Spot } from "./document.ts";

interface Node {
  start: number;
  end: number;
  value: unknown;
  children: Node[];
}

/** Follows js-yaml as it parses, to learn what it does not tell: the lines of values, and the comments between them. */
export class YamlOutline {
  aliases = 0;
  private readonly text: string;
  private readonly open: Node[] = [{ start: 0, end: 0, value: undefined, children: [] }];
  /** The stretches of text in which a `#` starts no comment. */
  private readonly scalars: { start: number; end: number }[] = [];
  private readonly lineStarts: number[] = [0];

  constructor(text: string) {
    this.text = text;
    for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) this.lineStarts.push(at + 1);
  }

  listen(event: EventType, state: State): void {
    if (event === "open") {
      this.open.push({ start: state.position, end: 0, value: undefined, children: [] });
      return;
    }
    const node = this.open.pop()!;
    node.start = this.skipBlanks(node.start);
    node.end = state.position;
    node.value = state.result;
    // A value is first tried as the key of a mapping, and then shows up twice.
    const inner = node.children.length === 1 && Object.is(node.children[0]!.value, node.value) && node.children[0];
    if (!inner && node.children.length === 0 && node.start < node.end) this.noteLeaf(node, state);
    this.open.at(-1)!.children.push(inner || node);
  }

  spots(): Spot {
    const root = this.open[0]!.children[0];
    return root ? this.spotOf(root, this.lineAt(root.start)) : { line: 1 };
  }

  comments(): Comment[] {
    const comments: Comment[] = [];
    let scalar = 0;
    for (let at = this.text.indexOf("#"); at >= 0; ) {
      while (scalar < this.scalars.length && this.scalars[scalar]!.end <= at) scalar++;
      let end = this.scalars[scalar]?.end ?? 0;
      if (!(at >= (this.scalars[scalar]?.start ?? Infinity))) {
        const line = this.lineAt(at);
        end = this.lineStarts[line] ?? this.text.length;
        const isAlone = this.text.slice(this.lineStarts[line - 1], at).trim() === "";
        comments.push({ line, text: this.text.slice(at + 1, end).trimEnd(), isAlone });
      }
      at = this.text.indexOf("#", end);
    }
    return comments;
  }

  private noteLeaf({ start, end }: Node, state: State): void {
    const first = this.text[start];
    if (first === "*") this.aliases++;
    if (state.kind !== "scalar" || !this.text.slice(start, end).includes("#")) return;
    // The header line of a block of text may end in a comment.
    const isBlock = first === "|" || first === ">";
    this.scalars.push({ start: isBlock ? (this.lineStarts[this.lineAt(start)] ?? end) : start, end });
  }

  private spotOf(node: Node, line: number): Spot {
    const { value, children } = node;
    if (typeof value === "number" || typeof value === "boolean") {
      const spelling = this.text.slice(node.start, node.end).trim();
      return /^[*&!]/.test(spelling) ? { line } : { line, spelling };
    }
    const spots = new Map<string | number, Spot>();
    if (Array.isArray(value)) {
      let next = 0;
      value.forEach((item, index) => {
        if (next >= children.length || (item === null && children[next]!.value !== null)) return;
        const child = children[next++]!;
        const childLine = this.lineAt(child.start);
        if (typeof item === "object" || childLine !== line) spots.set(index, this.spotOf(child, childLine));
      });
    } else if (isMapping(value)) {
      for (let index = 0; index + 1 < children.length; index++) {
        const key = children[index]!;
        if (this.text[this.skipBlanks(key.end)] !== ":") continue;
        spots.set(String(key.value).toLowerCase(), this.spotOf(children[++index]!, this.lineAt(key.start)));
      }
    }
    return { line, children: spots };
  }

  /** Past white space and comments. */
  private skipBlanks(from: number): number {
    let at = from;
    for (;;) {
      const character = this.text[at];
      if (character === "#") at = this.lineStarts[this.lineAt(at)] ?? this.text.length;
      else if (character === " " || character === "\n" || character === "\t") at++;
      else return at;
    }
  }

  lineAt(position: number): number {
    let [low, high] = [0, this.lineStarts.length];
    while (high - low > 1) {
      const middle = (low + high) >> 1;
      if (this.lineStarts[middle]! <= position) low = middle;
      else high = middle;
    }
    return low + 1;
  }
}
