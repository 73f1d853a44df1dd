/** Windows-1252 differs from Latin-1 in 0x80 to 0x9f. Some versions of Node decode both as Latin-1. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

function utf16Order(bytes: Uint8Array): "le" | "be" | undefined {
  const [first, second] = [bytes[0], bytes[1]];
  if (first === 0xff && second === 0xfe) return "le";
  if (first === 0xfe && second === 0xff) return "be";
  // Without a mark, the ASCII that a text format starts with has a zero in every other byte.
  if (first && second === 0 && bytes[3] === 0) return "le";
  if (first === 0 && second && bytes[2] === 0) return "be";
  return undefined;
}

const countOf = (text: string, character: RegExp): number => text.length - text.replace(character, "").length;

function isValidUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder("utf-8", { fatal: true }).decode(bytes);
    return true;
  } catch {
    return false;
  }
}

function decodeBytes(bytes: Uint8Array): string {
  const order = utf16Order(bytes);
  if (order) return new TextDecoder(`utf-16${order}`).decode(bytes);
  const utf8 = new TextDecoder().decode(bytes);
  const broken = countOf(utf8, /\ufffd/g);
  // One stray byte in UTF-8 should not garble every other letter.
  const hasUtf8Mark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  if (broken === 0 || hasUtf8Mark || countOf(utf8, /[\x80-\ufffc]/g) > broken || isValidUtf8(bytes)) return utf8;
  const latin1 = new TextDecoder("latin1").decode(bytes);
  return latin1.replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80]!);
}

/** Text as people save it (UTF-8, UTF-16 or Windows-1252), with no byte-order mark and with "\n" ending its lines. */
export function decodeText(input: Uint8Array | string): string {
  const text = typeof input === "string" ? input : decodeBytes(input);
  return text.replace(/^\ufeff+/, "").replace(/\r{1,2}\n|\r/g, "\n");
}
