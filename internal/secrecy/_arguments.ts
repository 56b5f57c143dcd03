// Which arguments of a command line are secret by what stands before them.
import { fileNameOf } from "../text.ts";
import { sensitivityAt } from "./_names.ts";
import type { SensitiveFields, SensitivityLevel } from "./levels.ts";

interface Program {
  readonly name: RegExp;
  /** Matches the flag, and what comes before the password if that is in the same argument. */
  readonly flag: RegExp;
  /** Its flag counts only after this word. */
  readonly after?: string;
  /** The flag alone asks at the terminal, so the next argument is no password. */
  readonly isAttached?: boolean;
  /** The value is a user's name, this character, and the password. */
  readonly separator?: string;
  /** It starts another program, whose flags follow its own. */
  readonly isWrapper?: boolean;
}

const PROGRAMS: readonly Program[] = [
  { name: /^(?:mysql|mariadb)[\w-]*$|^(?:7z[az]?|(?:un)?rar)$/, flag: /^-p/, isAttached: true },
  { name: /^curl$/, flag: /^-[fiksvGILS]*[uU]|^--(?:proxy-)?user(?:=|$)/, separator: ":" },
  { name: /^curl$/, flag: /^-b/ },
  { name: /^(?:smbclient|rpcclient)$/, flag: /^-U/, separator: "%" },
  { name: /^(?:docker|podman|buildah|skopeo|nerdctl|helm|oc|az|cf)$/, flag: /^-p/, after: "login" },
  { name: /^(?:redis|valkey)-(?:cli|benchmark)$/, flag: /^-a/ },
  { name: /^sshpass$/, flag: /^-p/, isWrapper: true },
  { name: /^(?:mongo(?:sh|dump|restore|export|import)?|twine|cqlsh)$/, flag: /^-p/ },
  { name: /^ldap(?:search|add|modify|delete|whoami|passwd)$/, flag: /^-w/ },
  { name: /^(?:sqlcmd|bcp|zip|unzip|ipmitool|mosquitto_[ps]ub)$/, flag: /^-P/ },
  { name: /^openssl$/, flag: /^-[kK]$/ },
];

/** `C:\bin\MySQL.exe` is `mysql`. */
export function programName(path: string): string {
  return fileNameOf(path).toLowerCase().replace(/\.exe$/, "");
}

/** What one argument says about a secret. */
export interface Announcement {
  readonly level: SensitivityLevel;
  /** Where the secret starts in this argument. Without it, the secret is the next argument. */
  readonly offset?: number | undefined;
  readonly separator?: string | undefined;
}

/** Gives a function that takes the arguments of one command line in order. */
export function argumentReader(
  fields: SensitiveFields | undefined,
): (argument: string) => Announcement | undefined {
  // A program may stand anywhere, as it does after `sudo` and `docker exec app`.
  const named = new Set<Program>();
  const active = new Set<Program>();
  let isSetting = false;
  return (argument) => {
    if (!argument.startsWith("-")) {
      const level = isSetting && !argument.includes("=") && sensitivityAt([argument], fields);
      isSetting = /^(?:setx?|config)$/.test(argument); // as in `configure set api_token x`
      const name = programName(argument);
      for (const program of PROGRAMS) {
        if (program.name.test(name)) named.add(program);
        if (named.has(program) && (program.after ?? argument) === argument) active.add(program);
      }
      return level ? { level } : undefined;
    }
    for (const program of active) {
      const offset = program.flag.exec(argument)?.[0].length;
      if (offset === undefined || (offset === argument.length && program.isAttached)) continue;
      if (program.isWrapper) { for (const set of [named, active]) set.delete(program); }
      const { separator } = program;
      return { level: "secret", offset: offset < argument.length ? offset : undefined, separator };
    }
    const level = /^--?[\w.-]+$/.test(argument) && sensitivityAt([argument], fields);
    return level ? { level } : undefined;
  };
}

/** Where the secret starts in an announced value. A user with no password may be a token. */
export function secretStart(value: string, { separator }: Announcement): number {
  const start = separator ? value.indexOf(separator) + 1 : 0;
  return start < value.length ? start : 0;
}
