/** The signal with which {@linkcode RunningCommand.kill} begins. */
export type KillSignal = "SIGTERM" | "SIGINT" | "SIGHUP" | "SIGQUIT" | "SIGKILL";

/** A signal that {@linkcode RunningCommand.signal} sends. */
export type CommandSignal =
  | KillSignal
  | "SIGABRT"
  | "SIGALRM"
  | "SIGCONT"
  | "SIGPIPE"
  | "SIGSTOP"
  | "SIGTSTP"
  | "SIGTTIN"
  | "SIGTTOU"
  | "SIGUSR1"
  | "SIGUSR2"
  | "SIGWINCH";
