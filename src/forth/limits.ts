export const MEMORY_CELLS: number = 2 ** 18;
/** Of the data stack, and of the return stack. */
export const STACK_CELLS: number = 2 ** 16;
export const LONGEST_TOKEN = 1024;
export const LONGEST_STRING: number = 2 ** 20;
/** Strings, buffers and nodes together, as far as a program can still reach them. */
export const HEAP_BYTES: number = 2 ** 27;

/** Work is counted in steps: one for an instruction on numbers or stacks, and this many for any other built-in word. */
export const NATIVE_STEPS = 50;
