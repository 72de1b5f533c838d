import { InputError } from "../../src/errors.ts";
import { appendText, writeTextAtomically } from "../../src/formats/files.ts";
import { command, flag, required } from "../declare/command.ts";
import { file, raw, text } from "../declare/value-types.ts";
import { asString } from "../tcl/index.ts";

const body = required(raw("SCRIPT"), "The script.");

export const redirect = command(
  {
    name: "redirect",
    summary: "Runs a script and sends what it prints to a file or a variable. Warnings stay on standard error.",
    example: "redirect -variable summary { report_wns; report_tns }",
    options: {
      file: flag("The target is a file; this is the default."),
      variable: flag("The target is a variable."),
      append: flag("Add to what the target holds."),
      tee: flag("Print it as well."),
    },
    operands: { target: required(text("NAME"), "The file or variable."), body },
  },
  (args, context) => {
    const { host, interp } = context;
    const { target, append, tee } = args;
    if (args.file && args.variable) throw new InputError("give either -file or -variable");
    let deliver = (output: string): void =>
      interp.setVariable(target, (append ? asString(interp.getVariable(target) ?? "") : "") + output);
    if (!args.variable) {
      const path = file.parse(target, context);
      // A path that cannot be written should fail before the script has spent its time.
      (append ? appendText : writeTextAtomically)(path, "");
      deliver = (output) => appendText(path, output);
    }
    return host.divert({ tee, deliver }, () => interp.evaluateBody(args.body));
  },
);

export const withOutputToVariable = command(
  {
    name: "with_output_to_variable",
    summary: "Runs a script and puts what it prints in a variable.",
    example: "with_output_to_variable summary { report_wns }",
    operands: { variable: required(text("NAME"), "The variable."), body },
  },
  (args, { host, interp }) =>
    host.divert({ tee: false, deliver: (output) => interp.setVariable(args.variable, output) }, () =>
      interp.evaluateBody(args.body),
    ),
);
