import { InputError } from "../../src/errors.ts";
import { action } from "../declare/command.ts";

export const browse = action(
  {
    name: "browse",
    summary:
      "Explores cells, endpoints and paths on the full screen. One key swaps a cell and one undoes, " +
      "and each change is printed as the command that repeats it.",
    example: "browse",
  },
  (_, { host }) => {
    if (!host.browse)
      throw new InputError("it needs the prompt, on a terminal that is not dumb. Try report_cells and what_if.");
    host.browse();
  },
);
