/** The signal with which {@linkcode RunningCommand.kill} begins. */
export type KillSignal = "SIGTERM" | "SIGINT" | "SIGHUP" | "SIGQUIT" | "SIGKILL";
