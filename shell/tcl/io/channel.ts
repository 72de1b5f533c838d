import { StringDecoder } from "node:string_decoder";

/** Where a channel's bytes come from and go to. A device that lacks `read` or `write` is not open for it. */
export interface Device {
  /** The next bytes, or none at the end. */
  read?(): Buffer;
  write?(text: string, encoding: BufferEncoding): void;
  /** Absent if the device cannot seek. */
  readonly cursor?: { position: number; size(): number; truncate(length: number): void };
  close?(): void;
}

export type Translation = "auto" | "lf" | "cr" | "crlf";

const LINE_FEED = 10;
const CARRIAGE_RETURN = 13;
const LINE_ENDINGS = { auto: "\n", lf: "\n", cr: "\r", crlf: "\r\n" };
const NOTHING = Buffer.alloc(0);

/** Buffering, encoding and line endings over a device. */
export class Channel {
  encoding = "utf-8";
  inputTranslation: Translation = "auto";
  outputTranslation: Translation = "lf";
  bufferSize = 4096;
  atEnd = false;
  private input: Buffer = NOTHING;
  private consumed = 0;
  private output = "";

  constructor(
    readonly name: string,
    readonly device: Device,
    public buffering: "full" | "line" | "none" = "full",
    /** Set for the host's streams, which must stay in order with what other commands print. */
    private readonly writesThrough = false,
  ) {}

  write(text: string): void {
    if (this.consumed < this.input.length && this.device.cursor) this.seek(this.tell());
    const ending = LINE_ENDINGS[this.outputTranslation];
    this.output += ending === "\n" ? text : text.replaceAll("\n", ending);
    const due = this.buffering === "none" || (this.buffering === "line" && text.includes("\n"));
    if (due || this.writesThrough || this.output.length >= this.bufferSize) this.flush();
  }

  flush(): void {
    const pending = this.output;
    this.output = "";
    if (pending) this.device.write?.(pending, this.nodeEncoding());
  }

  /** The next line without its ending, or `undefined` at the end. */
  readLine(): string | undefined {
    this.atEnd = false;
    let length = 0;
    for (; this.has(length + 1); length++) {
      const byte = this.input[this.consumed + length];
      const ending = byte === LINE_FEED || byte === CARRIAGE_RETURN ? this.endingAt(length) : 0;
      if (ending) return this.take(length, ending);
    }
    this.atEnd = true;
    return length ? this.take(length, 0) : undefined;
  }

  /** Up to `count` characters. */
  read(count: number): string {
    const decoder = new StringDecoder(this.nodeEncoding());
    const translation = this.inputTranslation;
    let text = "";
    while (text.length < count && this.has(1)) {
      let length = Math.min(count - text.length, this.input.length - this.consumed);
      // A line ending of two bytes must not be split.
      if (this.input[this.consumed + length - 1] === CARRIAGE_RETURN && this.endingAt(length - 1) === 2) length++;
      const piece = decoder.write(this.input.subarray(this.consumed, this.consumed + length));
      this.consumed += length;
      if (translation === "auto") text += piece.replace(/\r\n?/g, "\n");
      else text += piece.replaceAll(LINE_ENDINGS[translation], "\n");
    }
    this.atEnd = text.length < count;
    return text + decoder.end();
  }

  tell(): number {
    const { cursor } = this.device;
    if (!cursor) return -1;
    return cursor.position - (this.input.length - this.consumed) + Buffer.byteLength(this.output, this.nodeEncoding());
  }

  seek(position: number): void {
    this.flush();
    [this.input, this.consumed, this.atEnd] = [NOTHING, 0, false];
    if (this.device.cursor) this.device.cursor.position = position;
  }

  close(): void {
    try {
      this.flush();
    } finally {
      this.device.close?.();
    }
  }

  private nodeEncoding(): BufferEncoding {
    return this.encoding === "utf-8" ? "utf8" : "latin1";
  }

  /** Whether `count` unread bytes are there, reading more if need be. */
  private has(count: number): boolean {
    while (this.input.length - this.consumed < count) {
      this.flush();
      const more = this.device.read?.();
      if (!more?.length) return false;
      this.input = this.consumed < this.input.length ? Buffer.concat([this.input.subarray(this.consumed), more]) : more;
      this.consumed = 0;
    }
    return true;
  }

  /** The length of the line ending `offset` bytes ahead, or 0. */
  private endingAt(offset: number): number {
    const translation = this.inputTranslation;
    if (this.input[this.consumed + offset] === LINE_FEED) return +(translation === "auto" || translation === "lf");
    if (translation === "lf" || translation === "cr") return +(translation === "cr");
    if (this.has(offset + 2) && this.input[this.consumed + offset + 1] === LINE_FEED) return 2;
    return +(translation === "auto");
  }

  private take(length: number, skipped: number): string {
    const text = this.input.toString(this.nodeEncoding(), this.consumed, this.consumed + length);
    this.consumed += length + skipped;
    return text;
  }
}
