import { Secret } from "../../internal/secrecy/mod.ts";
import { reveal } from "./_check.ts";

type Piece = string | Secret;

const pieces = new WeakMap<Secret, readonly Piece[]>();

/** One argument from several pieces. If a piece is a secret, so is the whole. */
export function join(parts: readonly Piece[]): Piece {
  const text = parts.map(reveal).join("");
  if (parts.every((part) => typeof part === "string")) return text;
  const whole = new Secret(text);
  pieces.set(whole, parts.flatMap(piecesOf));
  return whole;
}

/** What an argument was joined from, so that diagnostics can mask the secret pieces alone. */
export function piecesOf(argument: Piece): readonly Piece[] {
  return typeof argument === "string" ? [argument] : pieces.get(argument) ?? [argument];
}
