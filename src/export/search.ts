import type { Compressor } from "./back-end.ts";

/**
 * Answers a generator's questions about how to encode something. Every answer must give a correct player. A question is
 * known by its name, and until the search finds better the answer is the first option, `false`, or the order given.
 */
export interface Chooser {
  pick<T>(name: string, options: readonly T[]): T;
  flag(name: string): boolean;
  order<T>(name: string, items: readonly T[]): T[];
}

type Answer = number | number[];
type Answers = ReadonlyMap<string, Answer>;

interface Question {
  name: string;
  count: number;
  isOrder: boolean;
}

interface Attempt<T> {
  result: T;
  size: number;
  answers: Answers;
  questions: Question[];
}

const upTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index);

function orderIn(answers: Answers, name: string, count: number): number[] {
  const answer = answers.get(name);
  const known = Array.isArray(answer) ? answer.filter((index) => index < count) : [];
  return [...known, ...upTo(count).slice(known.length)];
}

function chooserFor(answers: Answers, asked: Map<string, Question>): Chooser {
  const pick = <T>(name: string, options: readonly T[]): T => {
    if (options.length > 1) asked.set(name, { name, count: options.length, isOrder: false });
    const index = (answers.get(name) ?? 0) as number;
    return options[index < options.length ? index : 0]!;
  };
  return {
    pick,
    flag: (name) => pick(name, [false, true]),
    order(name, items) {
      if (items.length > 1) asked.set(name, { name, count: items.length, isOrder: true });
      return orderIn(answers, name, items.length).map((index) => items[index]!);
    },
  };
}

/** Whole numbers below a limit, the same on every run so that an export can be repeated. */
function createDice(): (limit: number) => number {
  let state = 1;
  return (limit) => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
}

function changeAtRandom({ answers, questions }: Attempt<unknown>, roll: (limit: number) => number): [string, Answer] {
  const lots = questions.flatMap((question) => Array<Question>(question.isOrder ? question.count : 1).fill(question));
  const { name, count, isOrder } = lots[roll(lots.length)]!;
  if (!isOrder) return [name, (((answers.get(name) ?? 0) as number) + 1 + roll(count - 1)) % count];
  const order = orderIn(answers, name, count);
  const from = roll(count);
  const to = (from + 1 + roll(count - 1)) % count;
  if (roll(2)) order.splice(to, 0, ...order.splice(from, 1));
  else [order[from], order[to]] = [order[to]!, order[from]!];
  return [name, order];
}

/**
 * Builds up to `trials` + 1 variants and returns the smallest. It first tries each option of each question in the order
 * asked, then walks at random. A size of `Infinity` rules a variant out.
 */
export function smallest<T>(build: (choose: Chooser) => T, sizeOf: (result: T) => number, trials: number): T {
  if (trials <= 0) return build(firstAnswers());
  const attempt = (answers: Answers): Attempt<T> => {
    const asked = new Map<string, Question>();
    const result = build(chooserFor(answers, asked));
    return { result, size: sizeOf(result), answers, questions: [...asked.values()] };
  };
  let best = attempt(new Map());
  let left = trials;
  const tryChange = ([name, answer]: [string, Answer]) => {
    const next = attempt(new Map(best.answers).set(name, answer));
    // Taking ties lets the walk cross the flat stretches that whole bytes make.
    if (next.size <= best.size) best = next;
    left--;
  };
  const swept = new Set<string>();
  const roll = createDice();
  while (left > 0 && best.questions.length > 0) {
    const question = best.questions.find(({ name, isOrder }) => !isOrder && !swept.has(name));
    if (question) {
      swept.add(question.name);
      for (let option = 1; option < question.count && left > 0; option++) tryChange([question.name, option]);
    } else tryChange(changeAtRandom(best, roll));
  }
  return best.result;
}

const REMEMBERED = 64;

/** About one trial in six ends in the bytes of a recent one, and compressing is most of a trial's time. */
export function remembering(compress: Compressor): Compressor {
  const sizes = new Map<string, number>();
  const decoder = new TextDecoder("latin1");
  return (bytes) => {
    const key = decoder.decode(bytes);
    const size = sizes.get(key) ?? compress(bytes);
    sizes.delete(key);
    sizes.set(key, size);
    if (sizes.size > REMEMBERED) sizes.delete(sizes.keys().next().value!);
    return size;
  };
}

/** Gives the first answer to every question. */
export const firstAnswers = (): Chooser => chooserFor(new Map(), new Map());
