/** Five pixels wide. Each letter after the first is a row, from the top, as a digit of base 32. */
const GLYPHS = [
  "0ehjlphe 14c4444e 2eh1248v 3v2421he 426aiv22 5vgu11he 668guhhe 7v124888 8ehhehhe 9ehhf12c",
  "a00e1fhf bgguhhhu c00eggge d11fhhhf e00ehvge f698s888 g00fhhhf1e hgguhhhh i40c444e j2062222ic",
  "kggikoki lc44444e m00qllll n00uhhhh o00ehhhe p00uhhhugg q00fhhhf11 r00mpggg s00fge1u t88s8896",
  "u00hhhhf v00hhha4 w00hhlla x00ha4ah y00hhhhf1e z00v248v",
  "Aehhvhhh Buhhuhhu Cehggghe Fvgguggg Gehgnhhf Hhhhvhhh Mhrllhhh Tv444444 Whhhllla",
  ".00000cc ,00000448 -000v +044v44 (2488842 )8422248 :0cc0cc",
];

export const GLYPH_WIDTH = 6;
export const GLYPH_HEIGHT = 7;

/** The bits of each row of a character, the highest at the left. One that the font lacks has none. */
export function glyphRows(character: string): number[] {
  const glyph = GLYPHS.flatMap((line) => line.split(" ")).find((each) => each[0] === character);
  return [...(glyph ?? "").slice(1)].map((row) => Number.parseInt(row, 32));
}
