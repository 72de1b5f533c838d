import type { PathPoints } from "../../../src/constraints/rules.ts";
import type { InstanceId, PinId } from "../../../src/netlist/ids.ts";
import type { TimingPath } from "../../../src/timing/path.ts";
import { findWorstPaths } from "../../../src/timing/path-search.ts";
import type { Canvas } from "../../reports/chart.ts";
import { pathStages, type Stage, stageLines } from "../../reports/path-picture.ts";
import type { Page } from "./page.ts";
import { Selection } from "./scrolling.ts";
import type { Session } from "./session.ts";

export type Landmark = { readonly to: PinId } | { readonly through: InstanceId };

const atPins = (pins: readonly PinId[]): PathPoints => ({ pins: new Set(pins), clocks: new Set() });

/** The worst setup path to an endpoint or through an instance. After a swap it may be another. */
export class PathPage implements Page {
  readonly title: string;
  readonly keys = "↵ cell";
  private readonly selection = new Selection();
  private readonly found: () => { readonly path?: TimingPath; readonly stages: readonly Stage[] };

  constructor(
    landmark: Landmark,
    session: Session,
    private readonly openCell: (instance: InstanceId) => Page,
  ) {
    const { design } = session;
    const { libraries, poll } = session.context.workspace;
    const isEnd = "to" in landmark;
    this.title = isEnd ? `path to ${design.pinName(landmark.to)}` : "its worst path";
    const route = isEnd ? { to: atPins([landmark.to]) } : { through: [atPins(design.pinsOf(landmark.through))] };
    let stages: readonly Stage[] = [];
    this.found = session.perVersion(() => {
      const followed = stages[this.selection.index]?.instance ?? (isEnd ? undefined : landmark.through);
      const [path] = findWorstPaths(session.setup(), { ...route, count: 1, perEndpoint: 1 }, poll);
      stages = path ? pathStages(path, libraries) : [];
      if (followed !== undefined && stages[this.selection.index]?.instance !== followed) {
        const place = stages.findIndex(({ instance }) => instance === followed);
        if (place >= 0) this.selection.index = place;
      }
      return { path, stages };
    });
  }

  get instance(): InstanceId | undefined {
    return this.found().stages[this.selection.index]?.instance;
  }

  open(): Page | undefined {
    return this.instance === undefined ? undefined : this.openCell(this.instance);
  }

  press(key: string): undefined {
    this.selection.move(key, this.found().stages.length);
  }

  draw(canvas: Canvas, height: number): string[] {
    const { path, stages } = this.found();
    if (!path) return ["  No constrained path goes here."];
    const { style, paint, columns } = canvas;
    const { head, body } = stageLines(stages, { ...canvas, columns: columns - 2 });
    const slack = `slack ${style.withUnit("time", path.slack)}`;
    const summary = `${path.slack < 0 ? paint.failing(slack) : slack}, required by ${style.withUnit("time", path.required)}`;
    const top = [`${summary}, group ${path.group}`, ...head.slice(0, -1)].map((row) => `  ${row}`);
    return [...top, ...this.selection.draw(body.length, height - top.length, canvas, (stage) => body[stage])];
  }
}
