import { IMPORTS, type Instruction, type ValueType } from "./instructions.ts";
import {
  type Branch,
  isAssignment,
  isBranch,
  isCall,
  isInteger,
  isLoop,
  isMemory,
  isPure,
  operandsOf,
  type Routine,
  type Script,
  type Tree,
} from "./tree.ts";

export interface WasmStyle {
  /** Writes small whole floats as an integer and a conversion. */
  convertsConstants: boolean;
  /** Uses `select` for a choice between values that cost little. */
  selects: boolean;
}

// biome-ignore format: a table
const OPERATIONS: Record<string, string> = {
  "+": "add", "-": "sub", "*": "mul", "/": "div", "%": "rem_s", "&": "and", "|": "or", "^": "xor", "<<": "shl",
  ">>": "shr_s", "==": "eq", "!=": "ne", "<": "lt", ">": "gt", "<=": "le", ">=": "ge",
};
const ACCESS: Record<string, [load: string, store: string]> = {
  "cells[]": ["f32.load", "f32.store"],
  "words[]": ["i32.load", "i32.store"],
  "bytes[]": ["i32.load8_u", "i32.store8"],
  "shorts[]": ["i32.load16_u", "i32.store16"],
};
const NATIVE = new Set(["abs", "min", "max", "floor", "nearest", "copysign"]);
const isComparison = (operator: string): boolean => /^([<>]=?|[=!]=)$/.test(operator);
const isBitwise = (operator: string): boolean => /^([%&|^!]|<<|>>|\+\+|\|\|)$/.test(operator);

export const typeOfName = (name: string): ValueType => (isInteger(name) ? "i32" : "f32");

/** A whole number has no type of its own, and takes that of what it meets. */
function typeOf(tree: Tree): ValueType | undefined {
  if (typeof tree === "number") return Number.isInteger(tree) ? undefined : "f32";
  if (typeof tree === "string") return typeOfName(tree);
  const [operator, a, b, c] = tree as [string, Tree, Tree, Tree];
  if (isMemory(operator)) return operator === "cells[]" ? "f32" : "i32";
  if (isCall(operator)) return typeOfName(operator);
  if (isComparison(operator) || isBitwise(operator)) return "i32";
  if (operator === "/" || operator === "**") return "f32";
  if (operator === "negate" || isAssignment(operator)) return typeOf(a);
  if (operator === ",") return typeOf(b);
  return operator === "?" ? commonType(b, c) : commonType(a, b);
}

function commonType(a: Tree, b: Tree): ValueType | undefined {
  const [first, second] = [typeOf(a), typeOf(b)];
  return first === "f32" ? first : (second ?? first);
}

class Translator {
  readonly code: Instruction[] = [];
  readonly #script: Script;
  readonly #style: WasmStyle;

  constructor(script: Script, style: WasmStyle) {
    this.#script = script;
    this.#style = style;
  }

  #emit(...instruction: Instruction): void {
    const last = this.code.at(-1);
    if (instruction[0] === "local.get" && last?.[0] === "local.set" && last[1] === instruction[1])
      last[0] = "local.tee";
    else this.code.push(instruction);
  }

  #variable(action: "get" | "set", name: string): void {
    this.#emit(`${name in this.#script.globals ? "global" : "local"}.${action}`, name);
  }

  statement(tree: Tree): void {
    if (!isBranch(tree)) return;
    const [operator, a, b] = tree as [string, Tree, Tree];
    if (operator === "{}" || operator === ",") for (const each of operandsOf(tree)) this.statement(each);
    else if (operator === "remark") this.#emit(";;", a as string);
    else if (isLoop(operator)) this.#loop(tree);
    else if (operator === "++") this.#assign(["+=", a, 1], false);
    else if (isAssignment(operator)) this.#assign(tree, false);
    else if (operator === "if" || operator === "||") {
      this.value(operator === "if" ? a : ["!", a], "i32");
      this.#emit("if");
      this.statement(b);
      this.#emit("end");
    } else if (isCall(operator)) this.#call(tree);
  }

  #loop(loop: Branch): void {
    const [keyword, first, condition, step, body] = loop as [string, Tree, Tree, Tree, Tree];
    this.statement(first);
    this.#emit("loop");
    if (keyword === "for") {
      this.value(condition, "i32");
      this.#emit("if");
    }
    this.statement(["{}", body, step]);
    if (keyword === "for") this.code.push(["br", 1], ["end"]);
    else {
      this.value(condition, "i32");
      this.#emit("br_if", 0);
    }
    this.#emit("end");
  }

  /** Leaves the variable part of an address on the stack, and returns the constant part. */
  #address(address: Tree): number {
    const hasOffset = isBranch(address) && address[0] === "+" && typeof address[2] === "number" && address[2] > 0;
    this.value(hasOffset ? address[1]! : address, "i32");
    return hasOffset ? (address[2] as number) : 0;
  }

  #assign([operator, place, source]: Branch, isUsed: boolean): void {
    const value: Tree = operator === "=" ? source! : [operator[0]!, place!, source!];
    if (typeof place === "string") {
      this.value(value, typeOfName(place));
      this.#variable("set", place);
    } else {
      const [view, address] = place as Branch;
      const offset = this.#address(address!);
      this.value(value, typeOf(place!)!);
      this.#emit(ACCESS[view]![1], offset);
    }
    if (isUsed) this.value(place!, typeOf(place!)!);
  }

  #call(call: Branch): void {
    const name = call[0].slice(0, -2);
    const operands = operandsOf(call);
    if (name === "clear" || name === "copy") {
      for (const operand of name === "copy" ? operands : operands.toSpliced(1, 0, 0)) this.value(operand, "i32");
      this.#emit(name === "copy" ? "memory.copy" : "memory.fill");
    } else if (name === "round") this.#call(["floor()", ["+", operands[0]!, 0.5]]);
    else if (name in IMPORTS) {
      for (const operand of operands) {
        this.value(operand, "f32");
        this.#emit("f64.promote_f32");
      }
      this.code.push(["call", name], ["f32.demote_f64"]);
    } else {
      const parameters = this.#script.routines.find((routine) => routine.name === name)?.parameters;
      for (const [index, operand] of operands.entries()) this.value(operand, typeOfName(parameters?.[index] ?? ""));
      if (NATIVE.has(name)) this.#emit(`f32.${name}`);
      else this.#emit("call", name);
    }
  }

  value(tree: Tree, wanted: ValueType): void {
    const isSmall = typeof tree === "number" && Number.isInteger(tree) && Math.abs(tree) < 2 ** 13;
    const type = typeOf(tree) ?? (isSmall && this.#style.convertsConstants ? "i32" : wanted);
    if (typeof tree === "number") this.#emit(`${type}.const`, tree);
    else if (typeof tree === "string") this.#variable("get", tree);
    else this.#operation(tree, type);
    if (type !== wanted) this.#emit(wanted === "f32" ? "f32.convert_i32_s" : "i32.trunc_sat_f32_s");
  }

  #operation(branch: Branch, type: ValueType): void {
    const [operator, a, b] = branch as [string, Tree, Tree];
    if (isAssignment(operator)) this.#assign(branch, true);
    else if (isCall(operator)) this.#call(branch);
    else if (isMemory(operator)) this.#emit(ACCESS[operator]![0], this.#address(a));
    else if (operator === "**") this.#call(["pow()", a, b]);
    else if (operator === "?") this.#choice(branch, type);
    else if (operator === "negate" && type === "i32") this.#operation(["-", 0, a], type);
    else if (operator === "negate" || operator === "!") {
      this.value(a, type);
      this.#emit(type === "f32" ? "f32.neg" : "i32.eqz");
    } else if (operator === ",") {
      this.statement(a);
      this.value(b, type);
    } else if (operator === "++") {
      this.value(a, type);
      this.statement(branch);
    } else {
      const operands = isComparison(operator) ? (commonType(a, b) ?? "i32") : type;
      this.value(a, operands);
      this.value(b, operands);
      this.#emit(`${operands}.${OPERATIONS[operator]}${operands === "i32" && /^[<>]=?$/.test(operator) ? "_s" : ""}`);
    }
  }

  #choice(choice: Branch, type: ValueType): void {
    const [condition, yes, no] = operandsOf(choice) as [Tree, Tree, Tree];
    if (this.#style.selects && isPure(choice) && !JSON.stringify(choice).includes("**")) {
      for (const option of [yes, no]) this.value(option, type);
      this.value(condition, "i32");
      this.#emit("select");
      return;
    }
    this.value(condition, "i32");
    this.#emit("if", type);
    this.value(yes, type);
    this.#emit("else");
    this.value(no, type);
    this.#emit("end");
  }
}

export function toInstructions(routine: Routine, script: Script, style: WasmStyle): Instruction[] {
  const translator = new Translator(script, style);
  if (routine.returns) translator.value(routine.body, typeOfName(routine.name));
  else translator.statement(routine.body);
  return translator.code;
}
