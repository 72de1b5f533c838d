import { located, type Notify } from "../src/errors.ts";
import type { Units } from "../src/library/library.ts";
import { type Linked, Workspace } from "../src/workspace.ts";
import { withoutControls } from "./control-characters.ts";
import type { DivertibleHost } from "./divert-output.ts";
import { flowsFolder } from "./package-files.ts";
import { type Interp, TclInterrupt } from "./tcl/index.ts";

/** What every command works with. */
export class Context {
  readonly workspace: Workspace;
  /** The module that `current_design` named before anything was linked. */
  chosenTop: string | undefined;
  /** What the user has chosen in place of the first library's units. */
  chosenUnits: Partial<Units> = {};
  /** Spent on "did you mean" since the last entry or script began. */
  hintWork = 0;

  constructor(
    readonly host: DivertibleHost,
    readonly interp: Interp,
  ) {
    this.workspace = new Workspace(this.notify, () => {
      if (interp.isInterrupted()) throw new TclInterrupt();
    });
  }

  get linked(): Linked {
    return this.workspace.linked;
  }

  /** The units that the user types and reads. */
  get units(): Units {
    return { ...this.workspace.libraries.units, ...this.chosenUnits };
  }

  readonly notify: Notify = (severity, message) => {
    const where = this.interp.currentLocation();
    const text = located(message, where?.file.startsWith(flowsFolder) ? undefined : where);
    this.host.stderr(`${severity === "note" ? "Note" : "Warning"}: ${withoutControls(text)}\n`);
  };
}
