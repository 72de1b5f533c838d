import { Constraints } from "./constraints/constraints.ts";
import { cornerView } from "./corner-view.ts";
import { InputError, located, type Notify } from "./errors.ts";
import { parseBench } from "./formats/unmapped/parse-bench.ts";
import { parseEquations } from "./formats/unmapped/parse-equations.ts";
import type { VerilogModule } from "./formats/verilog/module.ts";
import { parseVerilog } from "./formats/verilog/parse-verilog.ts";
import type { Macro } from "./formats/verilog/preprocess.ts";
import { perCell } from "./library/library.ts";
import { LibrarySet } from "./library/library-set.ts";
import type { Design } from "./netlist/design.ts";
import { Editor } from "./netlist/editor.ts";
import { type LinkRequest, link } from "./netlist/link.ts";
import { Parasitics } from "./parasitics/parasitics.ts";
import { DeviceLibrary } from "./power/device/device-library.ts";
import { NgspicePool } from "./power/device/ngspice-pool.ts";
import { Leakage } from "./power/leakage.ts";
import { Timer } from "./timing/timer.ts";

/** A linked design with its constraints and edits, and its analyses at one corner. */
export interface Linked {
  readonly corner: string;
  readonly design: Design;
  readonly constraints: Constraints;
  readonly editor: Editor;
  readonly parasitics: Parasitics;
  readonly timer: Timer;
  readonly leakage: Leakage;
  readonly devices: DeviceLibrary;
}

const DEFAULT_CORNER = "default";

/** Everything that is loaded. A read or link that fails changes none of it. */
export class Workspace {
  readonly libraries: LibrarySet;
  readonly ngspice: NgspicePool;
  private readonly devicesByCorner = new Map<string, DeviceLibrary>();
  private readonly modules = new Map<string, VerilogModule>();
  private macros = new Map<string, Macro>();
  private current: Linked | undefined;
  private views: readonly Linked[] = [];
  cornerNames: readonly string[] = [DEFAULT_CORNER];

  constructor(
    private readonly notify: Notify,
    /** Called during long work; it may throw to stop it. */
    readonly poll: () => void = () => {},
  ) {
    this.libraries = new LibrarySet(notify);
    this.ngspice = new NgspicePool(notify, poll);
  }

  /** The transistors and device-level model of the first corner. They outlive a link. */
  get devices(): DeviceLibrary {
    return this.devicesAt();
  }

  devicesAt(corner = this.cornerNames[0]): DeviceLibrary {
    const devices = this.devicesByCorner.get(corner) ?? new DeviceLibrary(this.ngspice);
    this.devicesByCorner.set(corner, devices);
    return devices;
  }

  get moduleNames(): string[] {
    return [...this.modules.keys()];
  }

  get isLinked(): boolean {
    return this.current !== undefined;
  }

  /** The design as it was linked and edited, with the analyses of the first corner. */
  get linked(): Linked {
    if (!this.current) throw this.notLinked();
    return this.current;
  }

  /** The design as each corner sees it. */
  get corners(): readonly Linked[] {
    if (!this.current) throw this.notLinked();
    return this.views;
  }

  private notLinked(): InputError {
    return new InputError(
      `no design is linked. Use ${this.modules.size === 0 ? "read_verilog, then " : ""}link_design.`,
    );
  }

  defineCorners(names: readonly string[]): void {
    if (this.isLinked || this.libraries.libraries.length > 0)
      throw new InputError("corners must be defined before any library is read");
    if (new Set(names).size !== names.length || names.length === 0)
      throw new InputError("it needs one or more different names");
    this.cornerNames = names;
  }

  /** Another workspace with the same libraries, corners and models, for designs that must not disturb this one's. */
  scratch(): Workspace {
    const { libraries, ngspice, devicesByCorner, cornerNames } = this;
    return Object.assign(new Workspace(() => {}, this.poll), { libraries, ngspice, devicesByCorner, cornerNames });
  }

  readVerilog(path: string): void {
    const macros = new Map(this.macros);
    const modules = parseVerilog(path, macros, this.poll);
    if (modules.length === 0 && macros.size <= this.macros.size) this.notify("warning", `${path} adds no module`);
    this.macros = macros;
    this.addModules(modules);
  }

  readBench(path: string): void {
    this.addModules([parseBench(path)]);
  }

  readEquations(path: string): void {
    this.addModules([parseEquations(path)]);
  }

  addModules(modules: readonly VerilogModule[]): void {
    for (const module of modules) {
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
    if (dropped) this.notify("warning", `linking again drops ${dropped} edits`);
    const constraints = new Constraints();
    const versions = this.cornerNames.map((corner) => perCell((cell) => this.libraries.atCorner(cell, corner)));
    const editor = new Editor(design, (cell) => {
      for (const atCorner of versions) atCorner(cell);
    });
    this.views = this.cornerNames.map((corner, at): Linked => {
      const view = this.cornerNames.length > 1 ? cornerView(design, editor, versions[at]) : { design, editor };
      const parasitics = new Parasitics(design);
      const timer = new Timer({ ...view, constraints, parasitics }, this.notify);
      const devices = this.devicesAt(corner);
      const leakage = new Leakage({ ...view, constraints, devices }, this.notify, this.poll);
      return { corner, design: view.design, constraints, editor, parasitics, timer, leakage, devices };
    });
    this.current = { ...this.views[0], design };
  }
}
