import { type DlsBank, readDlsBank } from "timbrel/audio";
import { Value } from "../model/value.ts";

const MOST_BYTES = 2 ** 28;
const TABLE = "files";
const KEY = "bank";

export interface Bank {
  name: string;
  /** The whole file, as sample oscillators count it. */
  words: Int16Array;
  contents: DlsBank;
}

export const isBank = (head: Uint8Array): boolean =>
  /^RIFF.{4}DLS /s.test(String.fromCharCode(...head.subarray(0, 12)));

const settle = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

async function table(mode: IDBTransactionMode): Promise<IDBObjectStore> {
  const opening = indexedDB.open("timbrel", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(TABLE);
  return (await settle(opening)).transaction(TABLE, mode).objectStore(TABLE);
}

function readBank(name: string, bytes: ArrayBuffer): Bank {
  return { name, words: new Int16Array(bytes, 0, bytes.byteLength >> 1), contents: readDlsBank(new Uint8Array(bytes)) };
}

/** The sample bank. It is too large for a song, a link or local storage, so the browser's database keeps it. */
export class BankKeeper {
  readonly bank = new Value<Bank | undefined>(undefined);

  async load(file: File): Promise<Bank> {
    if (file.size > MOST_BYTES) throw new Error(`a sample bank may have up to ${MOST_BYTES / 2 ** 20} MiB`);
    const bytes = await file.arrayBuffer();
    const bank = readBank(file.name, bytes);
    this.bank.set(bank);
    // Where the browser will not keep it, it only has to be loaded again next time.
    await table("readwrite")
      .then((files) => settle(files.put({ name: file.name, bytes }, KEY)))
      .catch(() => {});
    return bank;
  }

  async restore(): Promise<void> {
    const kept = await table("readonly")
      .then((files) => settle(files.get(KEY)))
      .catch(() => undefined);
    if (kept && !this.bank.get()) this.bank.set(readBank(kept.name, kept.bytes));
  }
}
