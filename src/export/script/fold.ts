import { type Branch, isBranch, isPure, NOTHING, operandsOf, type Tree, transform } from "./tree.ts";

const ARITHMETIC: Record<string, (a: number, b: number) => number | boolean> = {
  negate: (a) => 0 - a,
  "!": (a) => !a,
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => (b === 0 ? Infinity : a / b),
  "**": (a, b) => a ** b,
  ">>": (a, b) => a >> b,
  "<": (a, b) => a < b,
  ">": (a, b) => a > b,
  "==": (a, b) => a === b,
  "!=": (a, b) => a !== b,
  "sin()": Math.sin,
  "exp()": Math.exp,
};

const isEmpty = (tree: Tree): boolean => isBranch(tree) && tree[0] === "{}" && tree.length === 1;

/** Gathers the constants of a sum at its end, where WebAssembly can make them the offset of an address. */
function foldSum(a: Tree, b: Tree): Tree {
  if (b === 0) return a;
  if (typeof a === "number") return foldSum(b, a);
  if (isBranch(b) && b[0] === "+" && typeof b[2] === "number") return foldSum(foldSum(a, b[1]!), b[2]);
  if (!isBranch(a) || a[0] !== "+" || typeof a[2] !== "number") return ["+", a, b];
  return typeof b === "number" ? foldSum(a[1]!, a[2] + b) : ["+", ["+", a[1]!, b], a[2]];
}

function foldProduct(a: Tree, b: Tree): Tree {
  if (typeof a === "number") return foldProduct(b, a);
  if (b === 1) return a;
  if (b === 0 && isPure(a)) return 0;
  if (typeof b === "number" && isBranch(a) && a[0] === "*" && typeof a[2] === "number") return ["*", a[1]!, a[2] * b];
  return ["*", a, b];
}

function foldBranch(branch: Branch): Tree {
  const [operator, a, b, c] = branch as [string, Tree, Tree, Tree];
  const calculate = ARITHMETIC[operator];
  if (calculate && operandsOf(branch).every((each) => typeof each === "number")) {
    return Number(calculate(a as number, b as number));
  }
  switch (operator) {
    case "+":
      return foldSum(a, b);
    case "*":
      return foldProduct(a, b);
    case "-":
    case ">>":
      return b === 0 ? a : branch;
    case "/":
      return b === 1 ? a : a === 0 && isPure(b) ? 0 : branch;
    case "%":
      return b === 1 && isPure(a) ? 0 : branch;
    case "?":
      return typeof a === "number" ? (a ? b : c) : b === c ? b : branch;
    case "||":
      return typeof a === "number" ? a || b : branch;
    case "if":
      return typeof a === "number" ? (a ? b : NOTHING) : branch;
    case "+=":
    case "-=":
      return b === 0 ? a : branch;
    case "{}":
      return foldBlock(branch);
    default:
      return branch;
  }
}

function foldBlock(block: Branch): Tree {
  const statements = operandsOf(block)
    .flatMap((each) => (isBranch(each) && each[0] === "{}" ? operandsOf(each) : [each]))
    .filter((each) => !isEmpty(each) && ((isBranch(each) && each[0] === "remark") || !isPure(each)));
  return statements.length === 1 ? statements[0]! : ["{}", ...statements];
}

/** Works out what is constant and drops what has no effect. */
export const fold = (tree: Tree): Tree => transform(tree, (part) => (isBranch(part) ? foldBranch(part) : part));
