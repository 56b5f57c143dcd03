import { existsSync, readFileSync } from "node:fs";
import process from "node:process";
import { assert, assertEquals, assertRejects } from "@std/assert";
import { it } from "@std/testing/bdd";
import { Command, CommandError } from "@keelson/kit/command";
import { runScript, scriptArgv } from "../support/runtime.ts";

export const sh = Command.shell;
export const MIB = 1024 * 1024;
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
export const fixture = (name) => new URL(`./fixtures/${name}.ts`, import.meta.url);

/** `it`, for what needs /proc, /dev/full or `setsid`. */
export const itOnLinux = process.platform === "linux" ? it : it.skip;

/** The error of a run that must fail with `kind`. */
export async function failure(promise, kind, part) {
  const error = await assertRejects(() => promise, CommandError);
  assertEquals(error.kind, kind, error.message);
  if (part !== undefined) assert(error.message.includes(part), error.message);
  return error;
}

/** Runs a fixture that prints JSON, and gives that. */
export function resultOf(name, args, options) {
  const { status, stdout, stderr } = runScript(fixture(name), {
    args: args.map(String),
    ...options,
  });
  assertEquals([status, stderr], [0, ""]);
  return JSON.parse(stdout);
}

export async function collect(lines) {
  const all = [];
  for await (const line of lines) all.push(line);
  return all;
}

/** The fields of /proc/PID/stat that follow the name: state, parent, group and so on. */
export function statOf(pid) {
  try {
    return readFileSync(`/proc/${pid}/stat`, "utf8").replace(/^.*\) /s, "").split(" ");
  } catch {
    return undefined;
  }
}

/** A zombie counts as dead: not every container reaps orphans. */
export function isAlive(pid) {
  if (existsSync("/proc/self")) return !["Z", "X", undefined].includes(statOf(pid)?.[0]);
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

/** The `count` process ids that a script printed. */
export function pidsIn(text, count) {
  const pids = (text.match(/\d+/g) ?? []).map(Number);
  assertEquals(pids.length, count, `Expected ${count} process ids in ${JSON.stringify(text)}`);
  return pids;
}

/** Ends those of `pids` that live, and gives them. */
export function endSurvivors(pids) {
  const alive = pids.filter(isAlive);
  for (const pid of alive) process.kill(pid, "SIGKILL");
  return alive;
}

export function assertGone(pids) {
  assertEquals(endSurvivors(pids), [], "Processes were left alive");
}

/** Waits until `condition` holds, for at most ten seconds, and tells whether it does. */
export async function eventually(condition) {
  for (const deadline = Date.now() + 10_000; !condition() && Date.now() < deadline;) {
    await sleep(10);
  }
  return condition();
}

/** The process ids that a script wrote to `file`, once there are `count` of them. */
export async function pidsFrom(file, count) {
  const read = () => existsSync(file) ? readFileSync(file, "utf8") : "";
  await eventually(() => (read().match(/\d+\s/g) ?? []).length >= count);
  return pidsIn(read(), count);
}

/** Program and arguments that run `code` with this module's exports in scope, on this runtime. */
export function snippet(code, options) {
  return scriptArgv(fixture("snippet"), { args: [code], ...options });
}

/** Runs such code to its end, and gives `{ status, stdout, stderr }`. */
export function runSnippet(code, options) {
  return runScript(fixture("snippet"), { args: [code], ...options });
}

/** What a tag is given for a template whose source text is `text`. */
export const templateOf = (text) => Object.assign([text], { raw: [text] });
