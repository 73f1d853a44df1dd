import { LIMITS } from "timbrel/song";

/** A link's fragment is `#PAGE=1.DATA`, where 1 is this version and DATA is deflated UTF-8 in URL-safe base 64. */
const VERSION = "1";

export interface Link {
  page: string;
  text: string;
}

export async function encodeLink({ page, text }: Link): Promise<string> {
  const deflated = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  const bytes = new Uint8Array(await new Response(deflated).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `#${page}=${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replace(/=+$/, "")}`;
}

async function inflate(data: string): Promise<string | undefined> {
  const bytes = Uint8Array.from(atob(data.replaceAll("-", "+").replaceAll("_", "/")), (char) => char.charCodeAt(0));
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const parts: BlobPart[] = [];
  for (let size = 0; size <= LIMITS.fileBytes; ) {
    const { value, done } = await reader.read();
    if (done) return new Blob(parts).text();
    parts.push(value);
    size += value.length;
  }
  await reader.cancel();
  return undefined;
}

/** Undefined for a fragment that is not one of ours. @throws if it is, but cannot be read. */
export async function decodeLink(fragment: string): Promise<Link | undefined> {
  const [, page, version, data] = /^#([\w-]+)=(\d+)\.(.*)$/s.exec(fragment) ?? [];
  if (page === undefined || data === undefined) return undefined;
  if (version !== VERSION) throw new Error("This link was made by a newer Timbrel.");
  const text = await inflate(data).catch(() => {
    throw new Error("This link is damaged. Was it cut short when it was copied?");
  });
  if (text === undefined) throw new Error(`This link holds more than ${LIMITS.fileBytes / 2 ** 20} MiB.`);
  return { page, text };
}
