export { CommandButton } from "./command-button.tsx";
export { Dialog } from "./dialog.tsx";
export { NumberField, TextField } from "./fields.tsx";
export { useCommands, useStudio, useValue } from "./hooks.ts";
export { Icon } from "./icon.tsx";
export { Knob } from "./knob.tsx";
export { chooseFile, download } from "./transfer.ts";
