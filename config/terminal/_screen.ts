import { readVariable } from "../runtime/_access.ts";
import { runtime } from "../runtime/_current.ts";

/** What an output stream can show. */
export interface Screen {
  readonly isInteractive: boolean;
  readonly hasColour: boolean;
  /** Infinite in a pipe, where a tool such as `grep` needs each row on one line. */
  readonly width: number;
}

/** Needs no permission. */
export function screenOf(stream: { readonly isTTY?: boolean; readonly columns?: number }): Screen {
  const isInteractive = stream.isTTY === true;
  return {
    isInteractive,
    hasColour: isInteractive && !runtime.prefersNoColour() && readVariable("TERM") !== "dumb",
    width: isInteractive ? stream.columns || 80 : Infinity,
  };
}
