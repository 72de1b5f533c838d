import { TOPICS } from "../shell/commands/topics.ts";
import { topicsMarkdown } from "../shell/declare/describe.ts";

const INTRODUCTION = `# Commands

\`npm run docs\` writes this page from the declarations that \`help\` also uses. [Scripting](scripting.md) has the rules that all commands share. Examples are for the bundled multiplier.

`;

export function commandReference(): string {
  return INTRODUCTION + topicsMarkdown(TOPICS);
}
