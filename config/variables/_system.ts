// The variables that a system sets by itself. `PATH` is no override of a setting named `path`.

const words = (text: string): string[] => text.trim().split(/\s+/);

/** A shell's, Windows', npm's, and those of the runtimes' Docker images. */
const NAMES: ReadonlySet<string> = new Set(words(`
  PATH HOME USER LOGNAME HOSTNAME SHELL SHLVL PWD OLDPWD TERM COLORTERM DISPLAY EDITOR VISUAL PAGER
  LANG TMPDIR TERM_PROGRAM TERM_PROGRAM_VERSION TERM_SESSION_ID TMUX LS_COLORS SSH_AUTH_SOCK
  SSH_AGENT_PID SSH_CLIENT SSH_CONNECTION SSH_TTY SUDO_USER SUDO_UID SUDO_GID SUDO_COMMAND
  Path PATHEXT USERDOMAIN USERPROFILE HOMEDRIVE HOMEPATH COMPUTERNAME APPDATA LOCALAPPDATA SESSIONNAME
  INIT_CWD NODE_VERSION YARN_VERSION DENO_VERSION BUN_VERSION
`));

const A_PATH = /^(?:\/|[A-Z]:\\)/;

/** Names that people use too, and what the system's values look like. */
const BY_VALUE: ReadonlyMap<string, RegExp> = new Map([
  ...words("MAIL TEMP TMP NODE").map((name) => [name, A_PATH] as const),
  ["PUBLIC", /^[A-Z]:\\Users\\/],
  ["OS", /^Windows_NT$/],
  ["PROMPT", /^\$P\$G$/],
  ["LANGUAGE", /^[a-z]{2,3}_[A-Z]{2}/],
  ["COLOR", /^[01]$/],
]);

const FAMILIES = /^(?:npm_|LC_|XDG_)/;

/** Not `GITHUB_TOKEN` or `GITHUB_CLIENT_ID`, which only a workflow's author sets. */
const OF_GITHUB = new RegExp(
  `^(?:RUNNER_(?:ARCH|DEBUG|ENVIRONMENT|NAME|OS|TEMP|TOOL_CACHE)|GITHUB_(?:${
    words(`
    ACTION ACTION_PATH ACTION_REF ACTION_REPOSITORY ACTIONS ACTOR ACTOR_ID API_URL BASE_REF ENV
    EVENT_NAME EVENT_PATH GRAPHQL_URL HEAD_REF JOB OUTPUT PATH REF REF_NAME REF_PROTECTED REF_TYPE
    REPOSITORY REPOSITORY_ID REPOSITORY_OWNER REPOSITORY_OWNER_ID RETENTION_DAYS RUN_ATTEMPT RUN_ID
    RUN_NUMBER SERVER_URL SHA STATE STEP_SUMMARY TRIGGERING_ACTOR WORKFLOW WORKFLOW_REF WORKFLOW_SHA
    WORKSPACE
  `).join("|")
  }))$`,
);

/** What Kubernetes sets for each Service in the namespace, besides its link. */
const OF_SERVICE = /^(.+?)_(?:SERVICE_(?:HOST|PORT(?:_.+)?)|PORT_\d+_(?:TCP|UDP|SCTP)(?:_.+)?)$/;

/** Gives a variable of the same environment, or `null` if Deno hides it. */
export type Read = (name: string) => string | undefined | null;

/** Whether every system has a variable of this name, or many do. */
export function isSystemName(name: string): boolean {
  return NAMES.has(name) || FAMILIES.test(name);
}

/** Whether the system set a variable that would set a key by accident, where there is no prefix. */
export function isOfSystem(name: string, text: string, read: Read): boolean {
  // No machine is named by an address. Images for Next set one, for the server to listen on.
  if (name === "HOSTNAME") return !/^(?:[\d.]{7,15}|[\da-f]*:[\da-f:]+)$/i.test(text);
  if (isSystemName(name) || BY_VALUE.get(name)?.test(text)) return true;
  if (name === "USERNAME") return text === read("USER") || Boolean(read("USERPROFILE"));
  if (name === "NAME") return Boolean(read("WSL_DISTRO_NAME"));
  return OF_GITHUB.test(name) && read("GITHUB_ACTIONS") !== undefined;
}

/** The same under a prefix, which a Service with the program's name has too: `SHOP_SERVICE_HOST`. */
export function isOfService(name: string, read: Read): boolean {
  const service = OF_SERVICE.exec(name)?.[1];
  if (!service || !read(`${service}_SERVICE_HOST`)) return false;
  // A deployment often sets `REDIS_PORT` itself, to be rid of the link.
  const port = read(`${service}_SERVICE_PORT`);
  return isLink(`${service}_PORT`, read(`${service}_PORT`), read) ||
    Boolean(read(`${service}_PORT_${port}_TCP`));
}

/** `REDIS_PORT=tcp://10.0.0.7:6379`, which Kubernetes sets for a Service named `redis`. */
export function isLink(name: string, text: string | undefined | null, read: Read): boolean {
  return name.endsWith("_PORT") && /^(?:tcp|udp|sctp):\/\/\S+:\d+$/.test(text ?? "") &&
    read(`${name.slice(0, -"PORT".length)}SERVICE_HOST`) !== undefined;
}
