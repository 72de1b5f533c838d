import type { Parameter, Signature, Topic } from "./command.ts";

const WIDTH = 80;

function optionForm(name: string, { type }: Parameter<unknown>): string {
  return type ? `-${name} ${type.label}` : `-${name}`;
}

function usageParts({ name, options = {}, operands = {}, redirects }: Signature): string[] {
  const part = (form: string, { required, repeats }: Parameter<unknown>): string =>
    (required ? form : `[${form}]`) + (repeats ? "..." : "");
  return [
    name,
    ...Object.entries(options).map(([option, parameter]) => part(optionForm(option, parameter), parameter)),
    ...Object.entries(operands).map(([operand, parameter]) => part(operand, parameter)),
    ...(redirects ? ["[> FILE]"] : []),
  ];
}

export function usage(signature: Signature): string {
  return usageParts(signature).join(" ");
}

/** Each option and operand as it is typed, with its help. */
function parameterRows({ options = {}, operands = {} }: Signature): [form: string, help: string][] {
  return [
    ...Object.entries(options).map(([name, option]): [string, string] => [optionForm(name, option), option.help]),
    ...Object.entries(operands).map(([name, operand]): [string, string] => [name, operand.help]),
  ];
}

function wrap(words: readonly string[], first: string, indent: number): string {
  const lines = [first];
  words.forEach((word, at) => {
    const last = lines.length - 1;
    if (at === 0) lines[last] += word;
    else if (lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(" ".repeat(indent) + word);
  });
  return `${lines.join("\n")}\n`;
}

export function twoColumns(rows: readonly (readonly [string, string])[], indent: number): string {
  return rows
    .map(([left, right]) => {
      const fits = left.length + 4 <= indent;
      return (fits ? "" : `  ${left}\n`) + wrap(right.split(" "), (fits ? `  ${left}` : "").padEnd(indent), indent);
    })
    .join("");
}

export function commandHelp(signature: Signature): string {
  const { summary, example, aliases } = signature;
  const also = aliases ? ` Also called ${aliases.join(" or ")}.` : "";
  const sections = [
    wrap(usageParts(signature), "", 4),
    wrap(`${summary}${also}`.split(" "), "", 0),
    twoColumns(parameterRows(signature), 24),
    `Example: ${example}\n`,
  ];
  return sections.filter(Boolean).join("\n");
}

export function firstSentence(summary: string): string {
  return summary.replace(/\. .*/s, ".");
}

/** Names only. */
export function topicsOverview(topics: readonly Topic[]): string {
  const names = ({ commands }: Topic): string[] => commands.map(({ name }) => `${name} `);
  return topics.map((topic) => `${topic.title}\n${wrap(names(topic), "  ", 2).replace(/ +$/gm, "")}`).join("");
}

export function topicsHelp(topics: readonly Topic[]): string {
  return topics
    .map(
      ({ title, commands }) =>
        `${title}\n${twoColumns(
          commands.map(({ name, summary }) => [name, firstSentence(summary)]),
          26,
        )}`,
    )
    .join("\n");
}

export function topicsMarkdown(topics: readonly Topic[]): string {
  const section = (signature: Signature): string => {
    const { name, summary, example, aliases } = signature;
    const rows = parameterRows(signature).map(([form, help]) => `- \`${form}\`: ${help}\n`);
    const also = aliases ? ` Also called ${aliases.map((alias) => `\`${alias}\``).join(" or ")}.` : "";
    return `### ${name}\n\n${summary}${also}\n\n${rows.join("")}${rows.length > 0 ? "\n" : ""}\`\`\`tcl\n${example}\n\`\`\`\n`;
  };
  return topics.map(({ title, commands }) => `## ${title}\n\n${commands.map(section).join("\n")}`).join("\n");
}
