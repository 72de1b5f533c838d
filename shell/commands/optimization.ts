import type { Topic } from "../declare/command.ts";

export const optimization: Topic = { title: "Optimisation", commands: [] };
