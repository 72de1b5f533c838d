import type { Topic } from "../declare/command.ts";

export const devices: Topic = { title: "Transistor-level leakage", commands: [] };
