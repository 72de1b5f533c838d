export { asBoolean, asInteger, asList, asNumber } from "./convert.ts";
export { TclError, TclExit, TclInterrupt } from "./errors.ts";
export { Interp, type NativeCommand, type TclHost } from "./interp.ts";
export { isComplete } from "./is-complete.ts";
export { quoteWord } from "./list-syntax.ts";
export { makeDouble, makeInteger } from "./numbers.ts";
export { asString, makeDict, makeList, TclHandle, Text, type Value } from "./values.ts";
