import { BINDING, NOTHING, PREFIX_BINDING, type Tree } from "./tree.ts";

const TOKEN = /"[^"]*"|[\d.]+(?:e[-+]?\d+)?|[$@#]?\w+|\*\*|\+\+|<<|>>|&&|\|\||[-+*/<>=!]=|\S/g;

class Parser {
  readonly #tokens: string[];
  #next = 0;

  constructor(text: string) {
    this.#tokens = text.replace(/\/\/.*/g, "").match(TOKEN) ?? [];
  }

  #accept(token: string): boolean {
    const found = this.#tokens[this.#next] === token;
    if (found) this.#next++;
    return found;
  }

  #until(end: string): Tree {
    if (this.#accept(end)) return NOTHING;
    const tree = this.#expression(0);
    if (!this.#accept(end) && this.#next < this.#tokens.length) {
      throw new SyntaxError(`expected ${end} before ${this.#tokens.slice(this.#next, this.#next + 8).join(" ")}`);
    }
    return tree;
  }

  block(): Tree {
    const statements: Tree[] = [];
    while (this.#next < this.#tokens.length && !this.#accept("}")) statements.push(this.#statement());
    return statements.length === 1 ? statements[0]! : ["{}", ...statements];
  }

  #statement(): Tree {
    if (this.#accept("{")) return this.block();
    const keyword = this.#tokens[this.#next]!;
    if (!["if", "for", "repeat"].includes(keyword)) return this.#until(";");
    this.#next += 2;
    if (keyword === "if") return ["if", this.#until(")"), this.#statement()];
    return [keyword, this.#until(";"), this.#until(";"), this.#until(")"), this.#statement()];
  }

  #expression(tighterThan: number): Tree {
    for (let left = this.#term(); ; ) {
      const operator = this.#tokens[this.#next] ?? "";
      const binding = BINDING[operator] ?? 0;
      if (binding <= tighterThan) return left;
      this.#next++;
      if (operator === "?") left = ["?", left, this.#until(":"), this.#expression(binding - 1)];
      else left = [operator, left, this.#expression(binding === 2 || operator === "**" ? binding - 1 : binding)];
    }
  }

  #term(): Tree {
    const token = this.#tokens[this.#next++]!;
    if (token === "(") return this.#until(")");
    if (token === "-" || token === "!") return [token === "-" ? "negate" : token, this.#expression(PREFIX_BINDING)];
    if (/^[\d.]/.test(token)) return Number(token);
    if (this.#accept("[")) return [`${token}[]`, this.#until("]")];
    if (this.#accept("++")) return ["++", token];
    if (!this.#accept("(")) return token;
    const operands: Tree[] = [];
    for (; !this.#accept(")"); this.#accept(",")) operands.push(this.#expression(1));
    return [`${token}()`, ...operands];
  }
}

/** Reads statements in the language that `Tree` describes. */
export const parse = (text: string): Tree => new Parser(text).block();
