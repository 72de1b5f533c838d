import type { Topic } from "../declare/command.ts";
import { boundary } from "./boundary.ts";
import { browse } from "./browse.ts";
import { cellEstimates } from "./cell-estimates.ts";
import { clocking } from "./clocks.ts";
import { collections } from "./collections.ts";
import { datapath } from "./datapath.ts";
import { devices } from "./devices.ts";
import { editing } from "./editing.ts";
import { exceptions } from "./exceptions.ts";
import { flows } from "./flows.ts";
import { helpCommand } from "./help.ts";
import { inspection } from "./inspection.ts";
import { leakage } from "./leakage.ts";
import { loading } from "./loading.ts";
import { optimization } from "./optimization.ts";
import { parasitics } from "./parasitics.ts";
import { pictures } from "./pictures.ts";
import { power } from "./power.ts";
import { queries } from "./queries.ts";
import { standby } from "./standby.ts";
import { thresholds } from "./thresholds.ts";
import { timing } from "./timing.ts";
import { variation } from "./variation.ts";

export const TOPICS: readonly Topic[] = [
  loading,
  clocking,
  boundary,
  exceptions,
  parasitics,
  timing,
  leakage,
  devices,
  cellEstimates,
  power,
  thresholds,
  optimization,
  standby,
  variation,
  datapath,
  editing,
  flows,
  pictures,
  queries,
  inspection,
  collections,
  { title: "Help and browsing", commands: [helpCommand(() => TOPICS), browse] },
];
