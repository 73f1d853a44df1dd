import type { MenuItems } from "../controls/menu.tsx";

export const FILE_MENU: MenuItems = [
  ["file.new", "file.open", "file.recent", "file.demo"],
  ["file.save", "file.save-into", "file.download", "file.export", "file.share"],
  ["file.bank", "play.midi"],
];

export const BLOCK_MENU: MenuItems = [
  ["score.cut", "score.copy", "score.paste", "score.clear", "score.repeat", "score.select-more"],
  ["score.raise", "score.lower", "score.raise-octave", "score.lower-octave", "score.interpolate"],
  ["score.unique", "score.insert-rows", "score.remove-rows", "score.move-up", "score.move-down"],
  ["play.note", "play.cursor", "play.loop", "play.loop-song"],
];

export const EDIT_MENU: MenuItems = [
  ["edit.undo", "edit.redo"],
  ...BLOCK_MENU.slice(0, -1),
  ["score.append", "score.tidy"],
];

export const TRACK_MENU: MenuItems = [
  ["instrument.add", "track.add", "track.remove"],
  ["track.left", "track.right"],
  ["track.more-voices", "track.fewer-voices", "track.effect"],
];

export const INSTRUMENT_MENU: MenuItems = [
  ["instrument.add", "instrument.preset", "instrument.keep", "instrument.download"],
  ["instrument.repeat", "instrument.copy", "instrument.paste", "instrument.remove"],
  ["instrument.mute", "instrument.solo", "instrument.earlier", "instrument.later"],
];

export const UNIT_MENU: MenuItems = [
  ["unit.insert", "unit.insert-above", "unit.remove"],
  ["unit.cut", "unit.copy", "unit.paste", "unit.repeat"],
  ["unit.bypass", "unit.label", "unit.aim", "unit.move-up", "unit.move-down"],
];
