import { MAX } from "../../src/library/library.ts";
import {
  type ConeDirection,
  type ConeRequest,
  findCone,
  startsAtBoundary,
  startsOnNet,
} from "../../src/netlist/cone.ts";
import type { Linked } from "../../src/workspace.ts";
import type { Context } from "../context.ts";
import { type Arguments, command, flag, optional, required } from "../declare/command.ts";
import { choice, integer } from "../declare/value-types.ts";
import { type ObjectOf, objectOf, pinOrPort } from "../objects/objects.ts";
import { objects } from "../objects/resolve.ts";
import { makeList, type Value } from "../tcl/index.ts";

const CONE_OPTIONS = {
  flat: flag("Follow nets through the hierarchy, rather than staying at the level they start in."),
  only_cells: flag("Give the pins' cells."),
  levels: optional(integer(0), "Pass through at most this many cells; 0 is no limit."),
  pin_levels: optional(integer(0), "Go at most this many pins away; 0 is no limit."),
  trace_arcs: optional(
    choice("timing", "enabled", "all"),
    "With all, also follow arcs that are disabled or that constants block.",
  ),
};

const origins = required(objects(["pin", "port", "net"], "warn"), "Pins, ports or nets.");

function liveStepTest({ timer }: Linked): ConeRequest["follows"] {
  const { graph, live } = timer.analysis(MAX).model;
  return (from, to, overWire) => {
    if (live.isStopped(from) || live.isStopped(to)) return false;
    if (overWire) return true;
    if (graph.disabled.hasArc(from, to)) return false;
    const node = graph.pinNode[to];
    let blocked = false;
    for (let edge = graph.firstEdge[node]; edge < graph.firstEdge[node + 1]; edge++) {
      if (graph.edgeFromPin[edge] !== from || graph.edgeToPin[edge] !== to) continue;
      if (live.sense(edge) !== 0) return true;
      blocked = true;
    }
    // An arc that was cut to break a loop has no edge, but signals still pass it.
    return !blocked;
  };
}

function cone(
  direction: ConeDirection,
  given: readonly ObjectOf<"pin" | "port" | "net">[],
  endsOnly: boolean,
  args: Arguments<typeof CONE_OPTIONS>,
  { linked }: Context,
): Value {
  const { design } = linked;
  const starts = given.flatMap(({ kind, target }) =>
    typeof target === "number" ? target : (kind === "net" ? startsOnNet : startsAtBoundary)(design, target, direction),
  );
  const pins = findCone(design, starts, {
    direction,
    endsOnly,
    flat: args.flat,
    levels: args.levels || Infinity,
    pinLevels: args.pin_levels || Infinity,
    follows: args.trace_arcs === "all" ? () => true : liveStepTest(linked),
  });
  if (!args.only_cells) return makeList(pins.map((pin) => pinOrPort(pin, design)));
  const instances = new Set(pins.filter((pin) => !design.isPort(pin)).map((pin) => design.pinInstance[pin]));
  return makeList([...instances].map((instance) => objectOf("cell", instance, design)));
}

export const getFanin = command(
  {
    name: "get_fanin",
    aliases: ["all_fanin"],
    summary: "Lists the pins and ports that lead to a point, back to input ports and registers' clock pins.",
    example: "get_fanin -to p[0] -flat -only_cells",
    options: { to: origins, startpoints_only: flag("Only the pins where the search ends."), ...CONE_OPTIONS },
  },
  (args, context) => cone("fanin", args.to, args.startpoints_only, args, context),
);

export const getFanout = command(
  {
    name: "get_fanout",
    aliases: ["all_fanout"],
    summary: "Lists the pins and ports that a point leads to, as far as output ports and registers' inputs.",
    example: "get_fanout -from a_reg_0/Q -flat -endpoints_only",
    options: { from: origins, endpoints_only: flag("Only the pins where the search ends."), ...CONE_OPTIONS },
  },
  (args, context) => cone("fanout", args.from, args.endpoints_only, args, context),
);
