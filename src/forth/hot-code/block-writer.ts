import { STACK_CELLS } from "../limits.ts";

/** Writes the JavaScript of a run of instructions, keeping the top of the data stack in constants. */
export class BlockWriter {
  readonly #lines: string[] = [];
  /** The names of the cells above those that are still in the array, bottom first. */
  readonly #stack: string[] = [];
  /** How many cells have been taken from the array. */
  #taken = 0;
  #highest = 0;
  #values = 0;

  line(code: string): void {
    this.#lines.push(code);
  }

  /** Works out an expression now, and returns its name. */
  value(expression: string): string {
    const name = `v${this.#values++}`;
    this.line(`const ${name} = ${expression};`);
    return name;
  }

  push(name: string): void {
    this.#stack.push(name);
    this.#highest = Math.max(this.#highest, this.#stack.length - this.#taken);
  }

  /** The names of the top cells, bottom first. They stay on the stack. */
  peek(count: number): string[] {
    while (this.#stack.length < count) this.#stack.unshift(this.value(`data[depth - ${++this.#taken}]`));
    return this.#stack.slice(this.#stack.length - count);
  }

  pop(count: number): string[] {
    const names = this.peek(count);
    this.#stack.length -= count;
    return names;
  }

  /** The code that puts the stack back into its array and sets the next address. */
  leave(next: number | string): string {
    const stores = this.#stack.map((name, index) => `data[depth + ${index - this.#taken}] = ${name};`);
    return `${stores.join(" ")} depth += ${this.#stack.length - this.#taken}; next = ${next};`;
  }

  /** Leaves the instruction at an address to the interpreter, which knows every special case and every error. */
  exitIf(condition: string, address: number): void {
    this.line(`if (${condition}) { ${this.leave(address)} break running; }`);
  }

  /** One check at the start covers the data stack for the whole block. */
  finish(start: number, steps: number): string {
    const unfit = `fuel <= 0 || depth < ${this.#taken} || depth > ${STACK_CELLS - this.#highest}`;
    return [`case ${start}: {`, `if (${unfit}) break running;`, `fuel -= ${steps};`, ...this.#lines, "}"].join("\n");
  }
}
