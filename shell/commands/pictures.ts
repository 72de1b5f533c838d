import type { Topic } from "../declare/command.ts";

export const pictures: Topic = { title: "Pictures and previews", commands: [] };
