/** The file has changed since the version that a save was meant to replace. */
export class ChangedFileError extends Error {}

/** The song file that `timbrel studio SONG` was started with. The server names it in the page. */
export class ServedFile {
  readonly id: string;
  readonly name: string;
  /** How it is written. A file that holds anything but a Sointu song is only read. */
  readonly format: "yaml" | "json" | undefined;

  constructor(description: string) {
    const { id, name, format } = JSON.parse(decodeURIComponent(description));
    [this.id, this.name, this.format] = [id, name, format];
  }

  static find(): ServedFile | undefined {
    const description = document.querySelector<HTMLMetaElement>("meta[name=timbrel-song]")?.content;
    return description ? new ServedFile(description) : undefined;
  }

  /** A file that does not exist yet has no bytes. */
  async read(): Promise<{ bytes: Uint8Array; version: string }> {
    const response = await this.#request({});
    return { bytes: new Uint8Array(await response.arrayBuffer()), version: response.headers.get("etag")! };
  }

  /** Replaces `version` of the file, or any version for `*`, and gives the new one. */
  async write(text: string, version: string): Promise<string> {
    const response = await this.#request({ method: "PUT", body: text, headers: { "if-match": version } });
    return response.headers.get("etag")!;
  }

  async #request(init: RequestInit): Promise<Response> {
    const response = await fetch(`song/${this.id}`, init).catch(() => {
      throw new Error(`${this.name}: the server does not answer. Is "timbrel studio" still running?`);
    });
    if (response.ok) return response;
    throw new (response.status === 412 ? ChangedFileError : Error)(await response.text());
  }
}
