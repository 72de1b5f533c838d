import type { Topic } from "../declare/command.ts";

export const cellEstimates: Topic = { title: "Inside a cell, and while switching", commands: [] };
