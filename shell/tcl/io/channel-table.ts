import { TclError } from "../errors.ts";
import type { TclHost } from "../interp.ts";
import { asString, type Value } from "../values.ts";
import { Channel, type Device } from "./channel.ts";

/** An interpreter's open channels by name. */
export class ChannelTable {
  private readonly open = new Map<string, Channel>();

  constructor(host: TclHost) {
    const read = (): Buffer => {
      const line = host.readLine();
      return Buffer.from(line === undefined ? "" : `${line}\n`);
    };
    this.open.set("stdin", new Channel("stdin", { read }, "line"));
    this.open.set("stdout", new Channel("stdout", { write: (text) => host.stdout(text) }, "line", true));
    this.open.set("stderr", new Channel("stderr", { write: (text) => host.stderr(text) }, "none", true));
  }

  names(): string[] {
    return [...this.open.keys()];
  }

  add(makeDevice: (name: string) => Device): Channel {
    let number = 3;
    while (this.open.has(`file${number}`)) number++;
    const channel = new Channel(`file${number}`, makeDevice(`file${number}`));
    this.open.set(channel.name, channel);
    return channel;
  }

  get(word: Value, use?: "read" | "write"): Channel {
    const name = asString(word);
    const channel = this.open.get(name);
    if (!channel) throw new TclError(`can not find channel named "${name}"`, `TCL LOOKUP CHANNEL ${name}`);
    if (use && !channel.device[use]) {
      throw new TclError(`channel "${name}" wasn't opened for ${use === "read" ? "reading" : "writing"}`);
    }
    return channel;
  }

  close(name: Value): void {
    const channel = this.get(name);
    this.open.delete(channel.name);
    channel.close();
  }

  /** Closes every channel that a script opened, even if one fails. Throws the first failure. */
  closeAll(): void {
    const failures: unknown[] = [];
    for (const name of this.names().filter((name) => !name.startsWith("std"))) {
      try {
        this.close(name);
      } catch (error) {
        // The exit status of a pipeline that the script never closed is of interest to no one.
        if (!(error instanceof TclError) || asString(error.errorCode).startsWith("POSIX")) failures.push(error);
      }
    }
    if (failures.length) throw failures[0];
  }
}
