import {
  BINDING,
  type Branch,
  isAssignment,
  isBranch,
  isCall,
  isLoop,
  isMemory,
  operandsOf,
  PREFIX_BINDING,
  type Tree,
} from "./tree.ts";

const MATH = new Set(["sin", "exp", "abs", "min", "max", "floor", "round", "sign"]);
/** One more than a float32 can tell apart. */
const DIGITS = 8;

export interface JavaScriptStyle {
  /** The short name of a variable, a routine, `cells` or `bytes`. */
  rename(name: string): string;
  /** Writes `a&&b` for `if(a)b` where it can. */
  prefersAnd: boolean;
}

/** The shortest way to write a number. */
export function shortNumber(value: number): string {
  if (!Number.isFinite(value)) return "1e999";
  const rounded = Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS));
  const [mantissa, exponent] = rounded.toExponential().split("e") as [string, string];
  const decimals = mantissa.split(".")[1]?.length ?? 0;
  const forms = [String(rounded).replace(/^(-?)0\./, "$1."), `${mantissa.replace(".", "")}e${+exponent - decimals}`];
  return forms[1]!.length < forms[0]!.length ? forms[1]! : forms[0]!;
}

/** Keeps `a- -b` and `a+ ++b` from running together. */
const infix = (left: string, operator: string, right: string): string =>
  `${left}${operator}${/^[-+]$/.test(operator) && right[0] === operator ? " " : ""}${right}`;

const flatten = (tree: Tree): Tree[] =>
  isBranch(tree) && /^({}|,|remark)$/.test(tree[0])
    ? tree[0] === "remark"
      ? []
      : operandsOf(tree).flatMap(flatten)
    : [tree];

export class JavaScriptWriter {
  readonly #style: JavaScriptStyle;

  constructor(style: JavaScriptStyle) {
    this.#style = style;
  }

  /** In parentheses if it binds less tightly than `binding`. */
  expression(tree: Tree, binding = 0): string {
    const [text, own] = isBranch(tree) ? this.#branch(tree) : this.#leaf(tree);
    return own < binding ? `(${text})` : text;
  }

  #leaf(leaf: number | string): [text: string, binding: number] {
    if (typeof leaf === "string") return [this.#style.rename(leaf), Infinity];
    return leaf === -(2 ** 31) ? ["1<<31", BINDING["<<"]!] : [shortNumber(leaf), leaf < 0 ? PREFIX_BINDING : Infinity];
  }

  #branch(branch: Branch): [text: string, binding: number] {
    const [operator, a, b, c] = branch as [string, Tree, Tree, Tree];
    const write = (tree: Tree, binding = 0) => this.expression(tree, binding);
    if (isCall(operator) || isMemory(operator)) return this.#access(branch);
    if (operator === "++") return [`${write(a)}++`, Infinity];
    if (operator === "negate") return [infix("", "-", write(a, PREFIX_BINDING)), PREFIX_BINDING];
    if (operator === "!") return [`!${write(a, PREFIX_BINDING)}`, PREFIX_BINDING];
    if (operator === "?") return [`${write(a, 3)}?${write(b, 2)}:${write(c, 2)}`, 2];
    if (operator === "if") return this.#branch(["&&", a, b]);
    if (operator === "{}")
      return [
        flatten(branch)
          .map((each) => write(each))
          .join(),
        1,
      ];
    if (b === 1 && /^[-+]=$/.test(operator)) return [operator[0]!.repeat(2) + write(a), PREFIX_BINDING];
    if (operator === "+" && typeof b === "number" && b < 0) return this.#branch(["-", a, -b]);
    const own = BINDING[operator]!;
    if (operator === "**") return [`${write(a, Infinity)}**${write(b, own)}`, own];
    return [infix(write(a, own), operator, write(b, isAssignment(operator) || operator === "," ? own : own + 1)), own];
  }

  #access(branch: Branch): [text: string, binding: number] {
    const { rename } = this.#style;
    const name = branch[0].slice(0, -2);
    const [first, second] = operandsOf(branch) as [Tree, Tree];
    const list = (trees: Tree[]) => trees.map((each) => this.expression(each, 2)).join();
    if (name === "cells" || name === "words") return [`${rename("cells")}[${this.expression(first)}]`, Infinity];
    if (name === "clear") return [`${rename("cells")}.fill(0,${list([first, ["+", first, second]])})`, Infinity];
    if (name === "record") return [`sync.push(${list([first])})`, Infinity];
    const callee = MATH.has(name) ? `Math.${name}` : rename(isMemory(branch[0]) ? "bytes" : name);
    return [`${callee}(${list(operandsOf(branch))})`, Infinity];
  }

  #isExpression(tree: Tree): boolean {
    if (!isBranch(tree)) return true;
    if (tree[0] !== "if") return !isLoop(tree[0]);
    return this.#style.prefersAnd && flatten(tree[2]!).every((each) => this.#isExpression(each));
  }

  /** Statements that each end in `;` or `}`. Expressions are joined by commas, and move into the head of a loop. */
  statements(tree: Tree): string[] {
    const lines: string[] = [];
    let pending: Tree[] = [];
    const take = (): string => this.expression(["{}", ...pending.splice(0)]);
    for (const statement of flatten(tree)) {
      if (this.#isExpression(statement)) pending.push(statement);
      else {
        const [keyword, first, second, step, body] = statement as [string, Tree, Tree, Tree, Tree];
        pending = [...pending, first];
        if (keyword === "if") lines.push(`if(${take()})${this.#body(second)}`);
        else lines.push(`for(${take()};${this.expression(second)};${this.expression(step)})${this.#body(body)}`);
      }
    }
    return pending.length > 0 ? [...lines, `${take()};`] : lines;
  }

  #body(tree: Tree): string {
    const lines = this.statements(tree);
    return lines.length > 1 ? `{${lines.join("").replace(/;$/, "")}}` : (lines[0] ?? ";");
  }
}
