import type { ShellHost } from "./shell-api.ts";

export interface Diversion {
  /** Whether the text also goes where it was going. */
  readonly tee: boolean;
  /** Given what was printed when the work ends, even by an error. */
  deliver(text: string): void;
}

export interface DivertibleHost extends ShellHost {
  /** Takes standard output for as long as `work` runs. Diversions nest. */
  divert<T>(diversion: Diversion, work: () => T): T;
}

export function divertible(host: ShellHost): DivertibleHost {
  let write = (text: string): void => host.stdout(text);
  return {
    ...host,
    stdout: (text) => write(text),
    divert({ tee, deliver }, work) {
      const outer = write;
      let taken = "";
      write = (text) => {
        taken += text;
        if (tee) outer(text);
      };
      try {
        return work();
      } finally {
        write = outer;
        deliver(taken);
      }
    },
  };
}
