import type { InstanceId, PinId } from "../../../src/netlist/ids.ts";
import type { Analysis } from "../../../src/timing/analysis.ts";
import { CellPage } from "./cell-page.ts";
import type { Figure, Listing } from "./list-page.ts";
import { PathPage } from "./path-page.ts";
import type { Session } from "./session.ts";

/** The worst over the corners. */
function slackFigure(session: Session, slackIn: (analysis: Analysis, item: number) => number): Figure {
  const of = (item: number): number =>
    session.setup().reduce((worst, analysis) => Math.min(worst, slackIn(analysis, item)), Infinity);
  return { heading: "Slack", measure: "time", isDescending: false, of };
}

export function cellListing(session: Session): Listing {
  const { design, leakage } = session.context.linked;
  const instances = design.instances();
  return {
    heading: "Instance",
    names: instances.map((instance) => design.instanceName(instance)),
    figures: [
      slackFigure(session, (analysis, item) => analysis.instanceSlack(instances[item])),
      { heading: "Leakage", measure: "power", isDescending: true, of: (item) => leakage.ofInstance(instances[item]) },
    ],
    instanceOf: (item) => instances[item],
    open: (item) => new CellPage(instances[item], session),
  };
}

export function endpointListing(session: Session): Listing {
  const { design } = session;
  const pins: PinId[] = [...new Set(session.setup().flatMap(({ model }) => [...model.endpoints.pins]))];
  const openCell = (instance: InstanceId): CellPage => new CellPage(instance, session);
  return {
    heading: "Endpoint",
    names: pins.map((pin) => design.pinName(pin)),
    figures: [
      slackFigure(session, (one, item) => one.endpointSlacks()[one.model.endpoints.indexOf(pins[item])] ?? Infinity),
    ],
    instanceOf: (item) => (design.isPort(pins[item]) ? undefined : design.pinInstance[pins[item]]),
    open: (item) => new PathPage({ to: pins[item] }, session, openCell),
  };
}
