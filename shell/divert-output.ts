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
  const direct: ShellHost["stdout"] = (text, isPainted) => host.stdout(text, isPainted);
  let write = direct;
  return {
    ...host,
    stdout: (text, isPainted) => write(text, isPainted),
    terminal: () => (write === direct ? host.terminal?.() : undefined),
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
