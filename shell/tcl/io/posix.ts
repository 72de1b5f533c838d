import { getSystemErrorMap } from "node:util";
import { TclError } from "../errors.ts";

/** Where tclsh words a system error differently from Node. */
const WORDING: Record<string, string> = {
  EPERM: "not owner",
  ELOOP: "too many levels of symbolic links",
  ENAMETOOLONG: "file name too long",
};

export function posixError(prefix: string, code: string): TclError {
  const cause = WORDING[code] ?? [...getSystemErrorMap().values()].find(([name]) => name === code)?.[1] ?? code;
  return new TclError(`${prefix}: ${cause}`, `POSIX ${code} {${cause}}`);
}

/** Runs a system call. If it fails, the Tcl error starts with `prefix`. */
export function system<T>(prefix: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw code === undefined ? error : posixError(prefix, code === "ERR_FS_EISDIR" ? "EISDIR" : code);
  }
}
