export interface CommandHelp {
  /** Its spellings. One that ends in `-NAME` stands for many. */
  names: string[];
  group: string;
  /** How it is written, with its operands. */
  usage: string;
  about: string;
  /** A whole program in the text form. */
  example: string;
}

type Entry = [names: string, usage: string, about: string, example: string];

// biome-ignore format: a row per command
const TABLE: Record<string, Entry[]> = {
  Sound: [
    ["@kick", "@kick", "A deep drum at 50 Hz. Follows `amp`.", "@kick"],
    ["@snare", "@snare", "Two tones and noise. Follows `amp`.", "@snare"],
    ["@hat", "@hat", "A closed hi-hat. Follows `amp`.", "@hat"],
    ["@clave", "@clave", "A dry click. Follows `amp`.", "@clave"],
    ["@conga", "@conga", "A short ping. Follows `amp` and `freq`.", "220 @let-freq @conga"],
    ["@tom", "@tom", "A ping with a thump. Follows `amp` and `freq`.", "110 @let-freq @tom"],
    ["@pluck", "@pluck", "A string with 32 voices. Follows `freq`, `dur` and the square of `amp`.", "@pluck"],
    ["@bass", "@bass", "Three saws through a filter. Follows `amp`, `freq` and `dur`.", "55 @let-freq @bass"],
    ["@pluck-note @bass-note", "freq amp @pluck-note", "Plays with these values, for this note only. An instrument from `@use` has this form too.", "330 0.6 @pluck-note"],
    ["@kick-note @snare-note @hat-note @conga-note @tom-note @clave-note", "amp @kick-note", "Plays with this `amp`, for this note only.", "0.2 @hat-note"],
    ["@play @note", "@play", "Plays the instrument that the variable `voice` names.", "tom @let-voice @play"],
    ["@play-note @note-params", "{fields} @play-note", "Plays the instrument `inst`, with the fields as variables for this note.", "{inst: pluck freq: 330} @play-note"],
    ["@use", "@use name source", "Adds `@name` as the program is started: a preset, an instrument file, or `song.yml#instrument`. Its notes last `dur` beats.", "@use keys piano 2 @let-dur @keys"],
    ["@turn", "value instrument.unit.knob @turn", "Sets a knob, from 0 to 128, for all voices. `filter2` is the second filter.", "40 bass.filter.frequency @turn"],
  ],
  Time: [
    ["@wait", "beats @wait", "Waits so many beats, times the rate.", "@kick 1/2 @wait @snare"],
    ["@sync", "@sync", "Waits for the next whole beat: a full one when on a beat.", "0.3 @wait @sync @kick"],
    ["@scale-rate", "factor @scale-rate", "Multiplies this process's waits, so 2 is slower.", "2 @scale-rate 1 @wait @kick"],
    ["@with-rate", "factor @with-rate [list]", "The same, for one list.", "1/3 @with-rate [@hat 1 @wait @hat]"],
    ["@set-bpm", "bpm @set-bpm", "Sets the tempo of everything.", "90 @set-bpm"],
    ["@scale-tempo", "factor @scale-tempo", "Multiplies the tempo.", "1.5 @scale-tempo"],
  ],
  Processes: [
    ["@loop", "@loop [list]", "Starts a process that repeats the list.", "@loop [@kick 1 @wait]"],
    ["@fork", "@fork [list]", "Starts a process that runs the list once.", "@fork [1 @wait @snare] @kick"],
    ["@spawn", "name @spawn [list]", "A `@loop` with a name. It replaces the one that had the name.", "beat @spawn [@kick 1 @wait]"],
    ["@stop", "name @stop", "Stops the process of that name or, with no text on the stack, this one. Children play on.", "beat @stop"],
    ["@stop-all", "@stop-all", "Stops every other process.", "@stop-all"],
  ],
  Control: [
    ["@repeat", "count @repeat [list]", "Runs the list so many times, in this process.", "4 @repeat [@hat 1/4 @wait]"],
    ["@forever", "@forever [list]", "Repeats the list in this process.", "@forever [@kick 1 @wait]"],
    ["@cond", "test @cond yes no", "Runs one of the two items that follow. `[]` does nothing.", "1 2 @< @cond @kick []"],
    ["@execute @", "name @execute", "Runs the command `@name`. The name may also follow.", "@pick [kick tom] @execute"],
  ],
  Lists: [
    ["@iter", "@iter [list]", "Runs the next element each time. Given a list on the stack, pushes it instead.", "@loop [@iter [@kick @snare] 1 @wait]"],
    ["@pick", "@pick [list]", "Runs a random element. Given a list on the stack, pushes it instead.", "@pick [60 63 67] @mtof @let-freq @pluck"],
    ["@shuffle", "@shuffle [list]", "Shuffles the list and runs it. Given one on the stack, pushes it instead.", "@shuffle [[@kick 1 @wait] [@hat 1 @wait]]"],
    ["@reverse", "@reverse [list]", "Runs the elements last to first. Given a list on the stack, pushes a reversed copy.", "@reverse [[@kick 1 @wait] [@hat 1 @wait]]"],
    ["@rotate", "count @rotate [list]", "Runs the list, then rotates it left for next time. Given one on the stack, pushes a rotated copy.", "@q [1 2 3] 1 @rotate @print"],
    ["@quote @q", "@quote [list]", "Pushes the list instead of running it.", "@q [60 64 67] @set-chord"],
  ],
  Chance: [
    ["@chance", "probability @chance yes no", "Runs the first item with this probability, or else the second.", "0.3 @chance @hat []"],
    ["@random @rand", "@random", "A number from 0 up to 1.", "@random @hat-note"],
    ["@srandom @srand", "@srandom", "A number from −1 up to 1.", "@srandom @print"],
    ["@randi", "n @randi", "A whole number from 0 to n − 1.", "12 @randi 60 @+ @print"],
  ],
  Variables: [
    ["@let", "value name @let", "Sets a variable of this process, which its children see.", "0.2 amp @let"],
    ["@set", "value name @set", "Sets the nearest variable of that name, or else a global one.", "220 freq @set"],
    ["@get", "name @get", "Pushes the nearest variable of that name.", "freq @get @print"],
    ["@let-NAME", "value @let-NAME", "Short for `NAME @let`.", "0.2 @let-amp"],
    ["@set-NAME", "value @set-NAME", "Short for `NAME @set`.", "220 @set-freq"],
    ["@get-NAME", "@get-NAME", "Short for `NAME @get`.", "@get-freq @print"],
  ],
  Arithmetic: [
    ["@+ @add", "a b @+", "The sum. Texts are joined.", "1 2 @+"],
    ["@- @sub", "a b @-", "a minus b.", "3 1 @-"],
    ["@* @mul", "a b @*", "The product.", "2 4 @*"],
    ["@/ @div", "a b @/", "a divided by b, or 0 if b is 0.", "3 4 @/"],
    ["@% @wrap", "a b @%", "The remainder, with the sign of b.", "-1 12 @%"],
    ["@mod", "a b @mod", "The remainder, with the sign of a.", "14 12 @mod"],
    ["@neg", "a @neg", "Minus a.", "3 @neg"],
    ["@dup", "a @dup", "Pushes a twice.", "3 @dup @*"],
    ["@mtof", "note @mtof", "The frequency of a MIDI note: 69 is 440 Hz.", "60 @mtof @let-freq"],
    ["@linear @map", "value a b c d @linear", "Maps the range a to b onto c to d.", "@random 0 1 200 800 @linear"],
  ],
  Logic: [
    ["@> @>= @< @<=", "a b @>", "Compares a with b.", "2 1 @>"],
    ["@== @!=", "a b @==", "Whether they are the same, or differ. 5 differs from `\"5\"`.", "2 2 @=="],
    ["@not @! @!not", "a @not", "True if a is false, 0, empty or missing.", "0 @not"],
    ["@and @&& @&", "a b @and", "a if that is false, or else b.", "true 2 @and"],
    ["@or @||", "a b @or", "a if that is true, or else b.", "false 2 @or"],
  ],
  Output: [
    ["@print", "@print", "Reports the top value, and leaves it there.", "1 2 @+ @print"],
    ["@log", "name @log", "The same, with a name.", "@random level @log"],
    ["@debug", "@debug", "Reports the whole stack.", "1 2 @debug"],
  ],
};

/** Every command, for the manual and for editors. */
export function listCommands(): CommandHelp[] {
  return Object.entries(TABLE).flatMap(([group, entries]) =>
    entries.map(([names, usage, about, example]) => ({ names: names.split(" "), group, usage, about, example })),
  );
}
