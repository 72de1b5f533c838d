import { Constraints } from "./constraints/constraints.ts";
import { InputError, located, type Notify } from "./errors.ts";
import type { VerilogModule } from "./formats/verilog/module.ts";
import { parseVerilog } from "./formats/verilog/parse-verilog.ts";
import { LibrarySet } from "./library/library-set.ts";
import type { Design } from "./netlist/design.ts";
import { Editor } from "./netlist/editor.ts";
import { type LinkRequest, link } from "./netlist/link.ts";
import { Parasitics } from "./parasitics/parasitics.ts";
import { Leakage } from "./power/leakage.ts";
import { Timer } from "./timing/timer.ts";

/** A linked design with its constraints, edits and analyses. */
export interface Linked {
  readonly design: Design;
  readonly constraints: Constraints;
  readonly editor: Editor;
  readonly parasitics: Parasitics;
  readonly timer: Timer;
  readonly leakage: Leakage;
}

/** Everything that is loaded. A read or link that fails changes none of it. */
export class Workspace {
  readonly libraries: LibrarySet;
  private readonly modules = new Map<string, VerilogModule>();
  private current: Linked | undefined;

  constructor(
    private readonly notify: Notify,
    /** Called during long work; it may throw to stop it. */
    readonly poll: () => void = () => {},
  ) {
    this.libraries = new LibrarySet(notify);
  }

  get isLinked(): boolean {
    return this.current !== undefined;
  }

  get linked(): Linked {
    if (this.current) return this.current;
    throw new InputError(
      `no design is linked. Use ${this.modules.size === 0 ? "read_verilog, then " : ""}link_design.`,
    );
  }

  readVerilog(path: string): void {
    for (const module of parseVerilog(path)) {
      const earlier = this.modules.get(module.name);
      if (earlier && earlier.file !== module.file) {
        this.notify("warning", located(`module ${module.name} replaces the one from ${earlier.file}`, module));
      }
      this.modules.set(module.name, module);
    }
  }

  /** Starts afresh from the netlist as it was read, with no constraints or edits. */
  link(request: LinkRequest): void {
    const design = link(this.modules, this.libraries, request, this.notify);
    const dropped = this.current?.editor.changes().length;
    if (dropped) this.notify("warning", `linking again drops the edits to ${dropped} cells`);
    const constraints = new Constraints();
    const editor = new Editor(design);
    const timer = new Timer(design, constraints, editor, this.notify);
    const leakage = new Leakage(design, constraints, editor, this.notify, this.poll);
    this.current = { design, constraints, editor, parasitics: new Parasitics(design), timer, leakage };
  }
}
