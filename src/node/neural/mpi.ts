/** Open MPI; MPICH and Intel MPI; MVAPICH; and Slurm's srun, whose step variables a plain batch script lacks. */
const LAUNCHERS = [
  ["OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"],
  ["PMI_RANK", "PMI_SIZE"],
  ["MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"],
  ["SLURM_PROCID", "SLURM_STEP_NUM_TASKS"],
] as const;

/** Which of how many processes this is, as MPI's launcher says: the options of a `ShardedTable`. Alone, it is 0 of 1. */
export function mpiShard(variables: Readonly<Record<string, string | undefined>> = process.env): {
  rank: number;
  size: number;
} {
  const names = LAUNCHERS.find((pair) => pair.every((name) => variables[name]));
  if (!names) return { rank: 0, size: 1 };
  const [rank, size] = names.map((name) => Number(/^\d+$/.exec(variables[name]!)?.[0])) as [number, number];
  if (rank < size) return { rank, size };
  throw new RangeError(`${names.map((name) => `${name}=${variables[name]}`).join(" and ")} are no rank and size`);
}
