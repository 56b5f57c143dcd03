// The variables that a system sets by itself. `PATH` is no override of a setting named `path`.

const words = (text: string): string[] => text.trim().split(/\s+/);

const OF_SHELLS = words(`
  PATH HOME USER LOGNAME HOSTNAME SHELL SHLVL PWD OLDPWD MAIL TERM COLORTERM DISPLAY EDITOR VISUAL
  PAGER LANG LANGUAGE TMPDIR TMP TEMP TERM_PROGRAM TERM_PROGRAM_VERSION TERM_SESSION_ID TMUX
  LINES COLUMNS LS_COLORS SSH_AUTH_SOCK SSH_AGENT_PID SSH_CLIENT SSH_CONNECTION SSH_TTY
  SUDO_USER SUDO_UID SUDO_GID SUDO_COMMAND INVOCATION_ID JOURNAL_STREAM container
`);

const OF_WINDOWS = words(`
  Path PATHEXT OS USERNAME USERDOMAIN USERPROFILE HOMEDRIVE HOMEPATH COMPUTERNAME APPDATA
  LOCALAPPDATA PUBLIC SESSIONNAME LOGONSERVER ComSpec SystemRoot SystemDrive windir PROMPT
`);

/** npm sets these for a script, besides `npm_*`. The versions are from the runtimes' Docker images. */
const OF_TOOLS = words("NODE COLOR INIT_CWD NODE_VERSION YARN_VERSION DENO_VERSION BUN_VERSION");

const NAMES: ReadonlySet<string> = new Set([...OF_SHELLS, ...OF_WINDOWS, ...OF_TOOLS]);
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
type Read = (name: string) => string | undefined | null;

/** Whether every system has a variable of this name, or many do. */
export function isSystemName(name: string): boolean {
  return NAMES.has(name) || FAMILIES.test(name);
}

export function isOfSystem(name: string, text: string, read: Read): boolean {
  // No machine is named by an address. Images for Next set one, for the server to listen on.
  if (name === "HOSTNAME") return !/^(?:[\d.]{7,15}|[\da-f]*:[\da-f:]+)$/i.test(text);
  if (isSystemName(name)) return true;
  if (OF_GITHUB.test(name)) return read("GITHUB_ACTIONS") !== undefined;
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
