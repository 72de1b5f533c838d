import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join, resolve } from "node:path";
import { type CommandTable, choose, misuse, type Run, readSwitches } from "../command.ts";
import { asInteger, attempt } from "../convert.ts";
import { TclError, unsupported } from "../errors.ts";
import { openFile } from "../io/file-device.ts";
import { joinPaths, nativePath, probe } from "../io/paths.ts";
import { posixError, system } from "../io/posix.ts";
import { asString } from "../values.ts";
import { writeVariable } from "../variables.ts";

function copy(source: string, target: string): void {
  fs.cpSync(source, target, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
}

function move(source: string, target: string): void {
  try {
    fs.renameSync(source, target);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EXDEV") throw error;
    copy(source, target);
    fs.rmSync(source, { recursive: true });
  }
}

function transfer(verb: "copying" | "renaming"): Run {
  return (args, interp, self) => {
    const [switches, words] = readSwitches(args, ["-force", "--"]);
    if (words.length < 2) throw misuse(self);
    const sources = words.map((word) => nativePath(interp, word));
    const destination = sources.pop() as string;
    const intoFolder = probe(destination)?.isDirectory();
    if (sources.length > 1 && !intoFolder)
      throw new TclError(`error ${verb}: target "${destination}" is not a directory`);
    for (const source of sources) {
      const target = intoFolder ? joinPaths([destination, basename(source)]) : destination;
      const prefix = `error ${verb} "${source}" to "${target}"`;
      const from = system(`error ${verb} "${source}"`, () => fs.lstatSync(source));
      const existing = probe(target, false);
      if (existing && (!switches.has("-force") || (verb === "copying" && existing.isDirectory())))
        throw posixError(prefix, "EEXIST");
      if (existing?.ino === from.ino && existing.dev === from.dev) continue;
      if (!probe(dirname(target))) throw posixError(prefix, "ENOENT");
      system(prefix, () => (verb === "copying" ? copy : move)(source, target));
    }
    return "";
  };
}

export const fileChanges: CommandTable = {
  "copy ?-option value ...? source ?source ...? target": transfer("copying"),
  "rename ?-option value ...? source ?source ...? target": transfer("renaming"),
  "mkdir ?dir ...?": (names, interp) => {
    for (const name of names) {
      system(`can't create directory "${asString(name)}"`, () =>
        fs.mkdirSync(nativePath(interp, name), { recursive: true }),
      );
    }
    return "";
  },
  "delete ?-option value ...? ?name ...?": (args, interp) => {
    const [switches, names] = readSwitches(args, ["-force", "--"]);
    for (const path of names.map((name) => nativePath(interp, name))) {
      const stats = probe(path, false);
      const keepsContents = stats?.isDirectory() && !switches.has("-force");
      if (stats)
        system(`error deleting "${path}"`, () =>
          keepsContents ? fs.rmdirSync(path) : fs.rmSync(path, { recursive: true }),
        );
    }
    return "";
  },
  "link ?-linktype? linkname ?target?": (args, interp) => {
    const kind = args.length === 3 ? choose(args[0], ["-symbolic", "-hard"]) : "-symbolic";
    const [link, target] = args.slice(-2).map((word) => nativePath(interp, word));
    if (target === undefined) return system(`could not read link "${link}"`, () => fs.readlinkSync(link));
    const prefix = `could not create new link "${link}"`;
    if (probe(link, false)) throw new TclError(`${prefix}: that path already exists`);
    if (!probe(kind === "-hard" ? target : resolve(dirname(link), target))) {
      throw new TclError(`${prefix}: target "${target}" doesn't exist`);
    }
    system(prefix, () => (kind === "-hard" ? fs.linkSync(target, link) : fs.symlinkSync(target, link)));
    return target;
  },
  "attributes name ?-option value ...?": ([name, ...words], interp) => {
    const mode = words.length === 2 ? attempt(() => asInteger(words[1])) : 0;
    if (words.length < 1 || words.length > 2 || asString(words[0]) !== "-permissions" || mode === undefined) {
      throw unsupported('"file attributes" with anything but a numeric -permissions');
    }
    const path = nativePath(interp, name);
    const stats = system(`could not read "${path}"`, () => fs.statSync(path));
    if (words.length === 1) return (stats.mode & 0o77777).toString(8).padStart(5, "0");
    system(`could not set permissions for file "${path}"`, () => fs.chmodSync(path, mode));
    return "";
  },
  "tempfile ?nameVar? ?template?": ([variable, word = "tcl"], interp) => {
    const [, stem, extension] = /^(.*?)(\.[^./]*|)$/s.exec(asString(word)) as string[];
    const path = `${stem.includes("/") ? stem : join(tmpdir(), stem)}_${Math.random().toString(36).slice(2, 8)}${extension}`;
    const { O_RDWR, O_CREAT, O_EXCL } = fs.constants;
    const { name } = interp.channels.add((channel) =>
      system("can't create temporary file", () => openFile(channel, path, O_RDWR | O_CREAT | O_EXCL, 0o600)),
    );
    if (variable === undefined) fs.unlinkSync(path);
    else writeVariable(interp, asString(variable), path);
    return name;
  },
};
