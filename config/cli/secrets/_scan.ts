// `keelson scan`: looks for the secrets of the settings, and for the key, in files.
import type { Buffer } from "node:buffer";
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { join } from "node:path";
import {
  isWorthSeeking,
  levelOf,
  Matcher,
  secretsIn,
  showPath,
} from "../../../internal/secrecy/mod.ts";
import { countLines, printable } from "../../../internal/text.ts";
import { formatOrigin, keyError, loadError } from "../../error.ts";
import { textAsWritten } from "../../reading/references/_substitute.ts";
import { ioError } from "../../runtime/_access.ts";
import { KEY_VARIABLE, keysToHide } from "../../sources/_keys.ts";
import { forEachValue, originOf } from "../../tree/_nodes.ts";
import { load, type Loaded } from "../_loading.ts";
import type { Report } from "../_terminal.ts";
import { counted, type Invocation, UsageError } from "../_usage.ts";
import { forEachSecretOf } from "./_finding.ts";

interface Scanned {
  readonly path: string;
  readonly bytes: Buffer;
  /** It is git's copy, and the file in the folder differs. */
  readonly isStaged?: boolean;
}

/** The files at and below `path`. A link is followed only if it `isNamed`. */
function* filesAt(path: string, isNamed: boolean): Generator<Scanned> {
  try {
    const info = (isNamed ? fs.statSync : fs.lstatSync)(path, { throwIfNoEntry: false });
    if (!info && isNamed) throw loadError("IoError", { source: path }, "it does not exist");
    if (info?.isFile()) yield { path, bytes: fs.readFileSync(path) };
    for (const name of info?.isDirectory() ? fs.readdirSync(path).sort() : []) {
      if (name !== ".git") yield* filesAt(join(path, name), false);
    }
  } catch (error) {
    throw ioError(path, error);
  }
}

function git(...args: string[]): Buffer {
  const { status, stdout, stderr, error } = spawnSync("git", args, { maxBuffer: Infinity });
  if (status === 0) return stdout;
  // Without the permission, Deno gives neither an error nor any output.
  const cause = !error && !stderr
    ? "run with --allow-run=git"
    : error?.message ?? String(stderr).split("\n")[0];
  throw new UsageError(`scan needs a PATH, or git and a repository: ${cause}`);
}

/** Each file that the whole repository tracks. A commit takes the staged copy, so that counts too. */
function* filesOfGit(): Generator<Scanned> {
  const list = (flag: string): string[] => String(git("ls-files", "-z", flag, ":/")).split("\0");
  const modified = new Set(list("--modified"));
  for (const row of list("--stage")) {
    // Other modes are those of links and submodules.
    const [, id, path] = /^100\d+ (\w+) \d\t([^]*)/.exec(row) ?? [];
    if (path === undefined) continue;
    yield* filesAt(path, false);
    if (modified.has(path)) yield { path, bytes: git("cat-file", "blob", id!), isStaged: true };
  }
}

/** Without the key, a scan would pass the very secrets that it is there for. */
function checkOpened({ store }: Loaded): void {
  for (const layer of store.stack.layers) {
    forEachValue(layer, (leaf, path) => {
      if (!leaf.fault || !leaf.text?.includes("enc:v")) return;
      const { kind, reason } = leaf.fault;
      throw keyError(kind, "look for", leaf.name ?? showPath(path), `it ${reason}`, originOf(leaf));
    });
  }
}

/** The secrets among the members of JSON text, with their escapes undone. */
function secretMembers(text: string): string[] {
  const below = (value: unknown, path: readonly string[]): string[] =>
    typeof value === "object"
      ? Object.entries(value ?? {}).flatMap(([name, member]) => below(member, [...path, name]))
      : secretsIn(String(value), { names: [path] });
  try {
    return /^\s*[[{]/.test(text) ? below(JSON.parse(text), []) : [];
  } catch {
    return [];
  }
}

/** Each secret, with a setting that holds it. */
function secretsOf(loaded: Loaded): Map<string, string> {
  const secrets = new Map(keysToHide().map((key) => [key, KEY_VARIABLE]));
  forEachSecretOf(loaded, (secret, { leaf, path, text }) => {
    // `${DB_PASSWORD}` is no secret, though it stands for one.
    if (text === leaf.text && !textAsWritten(leaf, true)) return;
    // The `DESKTOP_SESSION=cinnamon` of a shell is masked by its name, but is no setting's secret.
    const isSession = levelOf(text, { names: [path] }) === "medium";
    const isDeclared = loaded.store.secretKeys.has(path, text);
    if (isSession && !isDeclared && leaf.layer.options.isProcess && leaf.layer.isUnprefixed) return;
    const label = leaf.name ?? showPath(path);
    // The password of a URL may be a setting of its own, whose name says more.
    if (secret === text || !secrets.has(secret)) secrets.set(secret, label);
    for (const member of secretMembers(text)) secrets.set(member, secrets.get(member) ?? label);
  });
  return secrets;
}

export async function scan(call: Invocation): Promise<Report> {
  const loaded = await load([], call);
  checkOpened(loaded);
  const secrets = secretsOf(loaded);
  const sought = [...secrets].filter(([secret]) => isWorthSeeking(secret));
  const matcher = new Matcher(
    sought.flatMap(([secret, label]) =>
      // A file that is saved on Windows has a key of several lines with other line ends.
      [secret.trim(), secret.trim().replace(/\r?\n/g, "\r\n")].map((form) => [label, form] as const)
    ),
    { inBytes: true },
  );

  const paths = new Set<string>();
  const findings = new Map<string, string>();
  const scanAll = (files: Iterable<Scanned>): void => {
    for (const { path, bytes, isStaged } of files) {
      paths.add(path);
      const text = bytes.toString("latin1");
      let [line, done] = [1, 0];
      for (const { label, start } of matcher.find(text)) {
        line += countLines(text.slice(done, start));
        done = start;
        const finding = `${formatOrigin({ source: path, line })}: ${printable(label!)}`;
        if (!findings.has(finding)) findings.set(finding, finding + (isStaged ? " (staged)" : ""));
      }
    }
  };
  if (call.operands.length === 0) scanAll(filesOfGit());
  for (const path of call.operands) scanAll(filesAt(path, true));

  const skipped = secrets.size - sought.length;
  const summary = `Looked for ${counted(sought.length, "secret")} in ${
    counted(paths.size, "file")
  }.`;
  const note = skipped > 0 ? ` Skipped ${skipped} as too short or too common.` : "";
  return { lines: [summary + note], problems: [...findings.values()] };
}
