import type { Tensor } from "../model/shape.ts";
import { checkWhole, countUp, roundAway } from "../numbers.ts";
import { Random } from "../random.ts";
import { Table, type TableView } from "../tables/table.ts";
import { Tracked } from "./counters.ts";
import { type Element, Environment, type EnvironmentOptions } from "./environment.ts";

export interface TableEnvironmentOptions extends EnvironmentOptions {
  /** Keeps the order of the view. Otherwise each epoch is shuffled. */
  sequential?: boolean;
  /** "Name" unless given. */
  nameColumn?: string;
  /** "Group" unless given. */
  groupColumn?: string;
}

export interface FrequencyOptions extends TableEnvironmentOptions {
  /** What each row's frequency is multiplied by. 1 unless given. */
  samples?: number;
  /** Gives each row `samples` chances, each with its frequency as the probability. */
  random?: boolean;
  /** "Freq" unless given. */
  frequencyColumn?: string;
}

export interface ShardOptions extends TableEnvironmentOptions {
  /** Which process this is, from 0. */
  rank: number;
  /** How many processes there are. */
  size: number;
  /** Leaves out the rows that do not divide evenly, so that all ranks take the same number of steps. */
  equalShares?: boolean;
}

const MOST_TRIALS = 2 ** 24;

/** Each row of a view once in each epoch. */
export class FixedTable<Options extends TableEnvironmentOptions = TableEnvironmentOptions> extends Environment {
  /** A new view takes effect with the next `init`. */
  view: TableView;
  /** This epoch's positions in the view. */
  order: readonly number[] = [];
  readonly trialName: Tracked<string> = new Tracked("");
  readonly groupName: Tracked<string> = new Tracked("");
  protected readonly options: Options;
  private rows: readonly number[] = [];
  /** The places in `order` that it presents. */
  private trials: readonly number[] = [];
  private position = -1;

  constructor(source: Table | TableView, options: Options = {} as Options) {
    super(["Run", "Epoch", "Trial"], options);
    this.view = source instanceof Table ? source.view() : source;
    this.options = options;
    this.init();
  }

  get states(): Element[] {
    return this.view.table.columns.map(({ name, shape }) => ({ name, shape }));
  }

  /** How many steps this epoch has. */
  get trialCount(): number {
    return this.trials.length;
  }

  /** The current row of the table. */
  get row(): number {
    if (this.position < 0) throw this.notStarted();
    return this.rows[this.order[this.trials[this.position]!]!]!;
  }

  override validate(): void {
    const { table, rows } = this.view;
    if (table.columns.length === 0) throw new RangeError(`the table of environment "${this.name}" has no columns`);
    if (rows.length === 0) throw new RangeError(`environment "${this.name}" has no rows to present`);
    for (const name of [this.options.nameColumn, this.options.groupColumn]) if (name !== undefined) table.column(name);
  }

  init(run = 0): void {
    this.validate();
    this.rows = this.view.rows;
    this.counters.reset();
    this.counters.get("Run").reset(run);
    this.startEpoch();
    this.position = -1;
    this.counters.get("Trial").reset(this.trials[0]! - 1);
  }

  step(): boolean {
    const epoch = this.counters.get("Epoch");
    epoch.hold();
    if (++this.position >= this.trials.length) {
      epoch.increment();
      this.startEpoch();
      this.position = 0;
    }
    this.counters.get("Trial").moveTo(this.trials[this.position]!);
    const { table } = this.view;
    const { nameColumn = "Name", groupColumn = "Group" } = this.options;
    if (table.findColumn(nameColumn)) this.trialName.set(table.text(nameColumn, this.row));
    if (table.findColumn(groupColumn)) this.groupName.set(table.text(groupColumn, this.row));
    return true;
  }

  /** Nothing for a column of single values: read those from the table, at `row`. */
  state(element: string): Tensor | undefined {
    const { table } = this.view;
    return table.findColumn(element)?.shape.length ? table.tensor(element, this.row) : undefined;
  }

  /** The positions in the view that make an epoch, before shuffling. */
  protected draw(rows: readonly number[], _random: Random): number[] {
    return countUp(rows.length);
  }

  protected share(orderLength: number): number[] {
    return countUp(orderLength);
  }

  private startEpoch(): void {
    // Depending on nothing else is what lets separate processes agree on the order.
    const random = new Random(this.seed, this.counter("Run").current, this.counter("Epoch").current);
    const drawn = this.draw(this.rows, random);
    this.order = this.options.sequential ? drawn : random.shuffle(drawn);
    this.trials = this.share(drawn.length);
  }
}

/** Each row as often as its frequency says. */
export class FrequencyTable extends FixedTable<FrequencyOptions> {
  private get samples(): number {
    const { samples = 1 } = this.options;
    return samples > 0 ? samples : 1;
  }

  private frequencyOf(row: number): number {
    return this.view.table.number(this.options.frequencyColumn ?? "Freq", row);
  }

  override validate(): void {
    super.validate();
    let expected = 0;
    for (const row of this.view.rows) {
      const frequency = this.frequencyOf(row);
      if (!(frequency >= 0)) throw new RangeError(`row ${row} has the frequency ${frequency}; it must be 0 or more`);
      const { samples } = this;
      expected += this.options.random ? Math.floor(samples) * Math.min(frequency, 1) : roundAway(samples * frequency);
    }
    const problem = `the frequencies of environment "${this.name}" give an epoch ${expected} trials`;
    if (expected < 0.001) throw new RangeError(`${problem}; raise them, or the option samples`);
    if (!(Math.max(expected, this.samples) <= MOST_TRIALS))
      throw new RangeError(`${problem}; the most is ${MOST_TRIALS}`);
  }

  protected override draw(rows: readonly number[], random: Random): number[] {
    const repeats = (frequency: number): number =>
      this.options.random
        ? countUp(Math.floor(this.samples)).filter(() => random.next() < frequency).length
        : roundAway(this.samples * frequency);
    // An epoch that by chance has no trial is drawn again.
    for (;;) {
      const order = rows.flatMap((row, position) => new Array<number>(repeats(this.frequencyOf(row))).fill(position));
      if (order.length > 0) return order;
      this.validate();
    }
  }
}

/**
 * One process's part of each epoch. Ranks with the same view, seed and run cover it once between them, without
 * communicating. The trial counter runs over the places in the whole epoch.
 */
export class ShardedTable extends FixedTable<ShardOptions> {
  override validate(): void {
    super.validate();
    const size = checkWhole(this.options.size, "the number of processes", 1, this.view.rows.length);
    checkWhole(this.options.rank, "the rank", 0, size - 1);
  }

  /** How many rows no rank presents in an epoch. */
  get unusedCount(): number {
    return this.options.equalShares ? this.order.length % this.options.size : 0;
  }

  protected override share(orderLength: number): number[] {
    const { rank, size, equalShares } = this.options;
    const each = Math.floor(orderLength / size);
    const leftover = each * size + rank;
    return [...countUp(each, rank * each), ...(leftover < orderLength && !equalShares ? [leftover] : [])];
  }
}
