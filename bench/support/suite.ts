/** What a file in `bench/suites/` exports: `summary`, `run` and, if it compares with other programs, `peers`. */
export interface Suite {
  summary: string;
  /** By option name (`sointu` is `--sointu "COMMAND"`): how the command will be called. */
  peers?: Record<string, string>;
  run(context: BenchContext): void | Promise<void>;
}

export interface BenchContext {
  /** The peer commands that were given, by name. Run them with `runPeer`. */
  peers: Record<string, string | undefined>;
  /** An empty folder, removed after the suite. */
  scratch: string;
  /** Whether `--only` lets a case of this name run. */
  wants(name: string): boolean;
  /** Prints a figure beside its goal. A missed goal makes the run exit with 1. */
  goal(description: string, measured: string, met: boolean): void;
}
