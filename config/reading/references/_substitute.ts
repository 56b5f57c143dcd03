// Expanding `${name}`, and reading the file that a `_FILE` variable names.
import { builtin } from "../../../internal/builtins.ts";
import { secretsIn, showPath } from "../../../internal/secrecy/mod.ts";
import { printable } from "../../../internal/text.ts";
import type { ConfigErrorKind } from "../../error.ts";
import type { Stack } from "../../layers/_stack.ts";
import type { OptionSets, Store } from "../../layers/_store.ts";
import type { View } from "../../layers/_view.ts";
import { readVariable } from "../../runtime/_access.ts";
import type { Leaf } from "../../tree/_layer.ts";
import { isSealedText, mayRefer } from "../../tree/_nodes.ts";
import { isOpenToDoubt } from "../../variables/_blanks.ts";
import { type Key, pathOf, type Text, type TextFault } from "../_key.ts";
import type { Opener } from "../../layers/_open.ts";
import {
  type Braces,
  ESCAPE,
  isExpression,
  otherToolsForm,
  parseReference,
  parseShellReference,
  piecesOf,
  QUOTES,
  type Reference,
} from "./_syntax.ts";
import { keyOfVariable, type Lookup, type Target } from "./_finding.ts";
import { targetsOf } from "./_targets.ts";

/** A key, a variable or a fallback that went into a value. */
export interface Used extends Target {
  /** As the reference spells it. */
  readonly name: string;
  /** `undefined` if it could not be had. */
  readonly text: string | undefined;
  readonly isDecrypted?: boolean;
}

/** What an expansion takes from the read that needs it. */
export interface Setup {
  readonly store: Store;
  readonly view: View;
  readonly options: OptionSets;
  readonly opener: Opener;
  readonly substitutes: boolean;
}

function hasReferences(leaf: Leaf, substitutes: boolean): boolean {
  return substitutes && mayRefer(leaf) && leaf.layer.substitutes && !leaf.isLiteral &&
    leaf.value === undefined;
}

/** The text of `leaf`, or `undefined` if it takes an {@linkcode Expansion} to have it. */
export function textAsWritten(leaf: Leaf, substitutes: boolean): Text | undefined {
  if (!leaf.fault && (leaf.isPointer || hasReferences(leaf, substitutes))) return undefined;
  return { text: leaf.text!, isUntyped: leaf.layer.rules.isText, fault: leaf.fault };
}

/** `path` from the folder of the file that `leaf` is in, or else from the working directory. */
export function absolutePath(path: string, leaf: Leaf | undefined): string {
  while (leaf?.layer.within) leaf = leaf.layer.within;
  const { dirname, resolve } = builtin("path");
  return resolve(dirname(leaf?.layer.options.file ?? "."), path);
}

const failed = (fault: TextFault): Text => ({ text: "", isUntyped: false, fault });

function failure(kind: ConfigErrorKind, reason: string): Text {
  return failed({ kind, reason: printable(reason) });
}

/** The expansion of one value, and of all that it refers to. */
export class Expansion implements Lookup {
  readonly stack: Stack;
  readonly view: View;
  readonly options: OptionSets;
  readonly opener: Opener;
  /** Each reference that was followed, at any depth. */
  readonly used: Used[] = [];
  /** It took a value from an environment, or found none there, so the next read may differ. */
  isVolatile = false;
  readonly #setup: Setup;
  /** The values that are being expanded, outermost first, with their names. */
  readonly #chain = new Map<Leaf, string>();
  readonly #done = new Map<Leaf, Text>();
  /** For each value, those that its references have put into it. */
  readonly #inputs = new Map<Leaf, Leaf[]>();
  #depth = 0;

  constructor(setup: Setup) {
    this.#setup = setup;
    this.stack = setup.store.stack;
    this.view = setup.view;
    this.options = setup.options;
    this.opener = setup.opener;
  }

  noteEnvironment(): void {
    this.isVolatile = true;
  }

  textOf(leaf: Leaf, key: Key): Text {
    const known = textAsWritten(leaf, this.#setup.substitutes) ?? this.#remembered(leaf);
    if (known) return known;
    if (this.#chain.has(leaf)) return this.#circleAt(leaf);
    this.#chain.set(leaf, leaf.name ?? showPath(pathOf(key)));
    const text = this.#expand(leaf);
    this.#chain.delete(leaf);
    this.#done.set(leaf, text);
    return text;
  }

  /** What `${name}` would give in the value `from`, or `undefined` if it is not set. */
  textNamed(name: string, from: Leaf): Text | undefined {
    return this.#valueOf(name, name, from);
  }

  /** A value that led in a circle is tried again, once the start of the circle has found a way out. */
  #remembered(leaf: Leaf): Text | undefined {
    const text = this.#done.get(leaf);
    const start = text?.fault?.circle && this.#done.get(text.fault.circle);
    return start && !start.fault ? undefined : text;
  }

  #circleAt(leaf: Leaf): Text {
    const names = [...this.#chain.values()].slice([...this.#chain.keys()].indexOf(leaf));
    const reason = printable(`its references form a cycle: ${[...names, names[0]].join(" -> ")}`);
    return failed({ kind: "SubstitutionError", reason, circle: leaf });
  }

  #expand(leaf: Leaf): Text {
    const own = hasReferences(leaf, this.#setup.substitutes)
      ? this.#replaceIn(leaf.template ?? leaf.text!, leaf)
      : { text: leaf.text!, isUntyped: false };
    if (own.fault) return own;
    if (!leaf.isPointer) return { ...own, isUntyped: own.isUntyped || leaf.layer.rules.isText };
    const content = leaf.layer.hooks.readFile!(absolutePath(own.text.trim(), leaf));
    if (typeof content !== "string") return failure(content.kind, content.reason);
    return this.#decrypted({ text: content, isUntyped: true }, leaf);
  }

  /** `text` is the value `from`, or a part of it. */
  #replaceIn(text: string, from: Leaf): Text {
    const { substitutionLength: most } = this.#setup.store.limits;
    let output = "";
    let pieces = 0;
    let last: Text | undefined;
    const isLine = (name: string): boolean =>
      this.stack.layers.some(({ scope }) => scope?.has(name));
    for (const piece of piecesOf(text, from.template === undefined ? undefined : isLine)) {
      pieces++;
      if (typeof piece === "string") output += piece;
      else if ("reason" in piece) return failure("SubstitutionError", piece.reason);
      else {
        last = this.#follow(piece, from);
        if (last.fault) return last;
        output += last.text;
      }
      if (last && output.length > most) {
        const reason = `its references make it longer than ${most} characters`;
        return failure("LimitExceeded", `${reason} (limits.substitutionLength)`);
      }
    }
    return last && pieces === 1 ? last : { text: output, isUntyped: false };
  }

  #follow(braces: Braces, from: Leaf): Text {
    const { substitutionDepth: most } = this.#setup.store.limits;
    if (this.#depth >= most) {
      const reason = `its references go more than ${most} deep (limits.substitutionDepth)`;
      return failure("SubstitutionDepthExceeded", reason);
    }
    const isSet = (name: string): boolean => !targetsOf(name, from, this).next().done;
    const isShellLike = from.layer.rules.isShellLike || from.template !== undefined;
    const inShell = isShellLike ? parseShellReference(braces, isSet) : undefined;
    const refusal = inShell ? undefined : otherToolsForm(braces);
    if (refusal) return failure("SubstitutionError", refusal);
    // In `port: ${PORT:8080}`, a blank is unset. A shell's `${PORT-8080}` is there to say otherwise.
    const blankIsUnset = !inShell && from.text === `\${${braces.body}}`;
    this.#depth++;
    const text = this.#apply(inShell ?? parseReference(braces), from, blankIsUnset);
    this.#depth--;
    return text;
  }

  /** The value of the name, or what the operator makes of it. */
  #apply(reference: Reference, from: Leaf, blankIsUnset: boolean): Text {
    const { written, operator, needsText } = reference;
    const spelled = this.#replaceIn(written, from);
    if (spelled.fault) return spelled;
    const name = spelled.text.trim();
    const value = this.#valueOf(name, written, from);
    if (value?.fault?.grant === name) return failed(unsetFault(reference, name, false, from));
    if (value?.fault) return value;
    const blank = value?.text === "" ? value.source : undefined;
    if (blankIsUnset && operator === "-" && !needsText && blank && isOpenToDoubt(blank)) {
      return { ...this.#fallback(reference, name, from), blank };
    }
    const isSet = value !== undefined && !(needsText && value.text === "");
    if (operator === "+") {
      return isSet ? this.#fallback(reference, name, from) : { text: "", isUntyped: true };
    }
    // With `${A-text}`, an empty `A` is the way to ask for no text.
    if (isSet && blank && operator === "-") return { ...value, source: undefined };
    if (isSet) return this.#decrypted(value, from);
    if (operator === "-" && (value || !isExpression(name))) {
      return this.#fallback(reference, name, from);
    }
    return failed(unsetFault(reference, name, value !== undefined, from));
  }

  #valueOf(name: string, written: string, from: Leaf): Text | undefined {
    let circle: Text | undefined;
    for (const target of targetsOf(name, from, this)) {
      const { leaf, key, variable } = target;
      if (!leaf) {
        return failure("SubstitutionError", `\${${written}} is a list or a section, not one value`);
      }
      const own = this.textOf(leaf, key);
      if (variable && variable !== leaf && this.#isBuiltFrom(leaf, variable)) continue;
      // A variable that is asked for only now was not decrypted when its source loaded.
      const value = leaf.isLiteral ? own : this.#decrypted(own, leaf);
      this.used.push({ ...target, name, text: value.fault ? undefined : value.text });
      // A name that is put together may hold a secret, and a message would show that of a source.
      const source = name === written ? value.source ?? leaf : undefined;
      if (!value.fault) {
        if (!this.#inputs.has(from)) this.#inputs.set(from, []);
        this.#inputs.get(from)!.push(leaf);
        return { ...value, source };
      }
      if (!value.fault.circle) return failed({ ...value.fault, isUnset: false });
      circle ??= value;
    }
    if (!circle) this.#noteText(name, undefined);
    return circle;
  }

  /** Whether `variable` has gone into `leaf`, by any number of references. */
  #isBuiltFrom(leaf: Leaf, variable: Leaf): boolean {
    const reached = new Set([leaf]);
    for (const one of reached) for (const input of this.#inputs.get(one) ?? []) reached.add(input);
    return reached.has(variable);
  }

  #fallback({ text }: Reference, name: string, from: Leaf): Text {
    const own = this.#replaceIn(text, from);
    if (own.fault) return own;
    this.#noteText(name, own.text);
    // It stands in for a variable, so it reads like one.
    const isUntyped = own.isUntyped || !text.includes("${");
    return this.#decrypted({ text: own.text, isUntyped }, from);
  }

  /** What stands in for `${DB_PASSWORD}` is as secret as its value would have been. */
  #noteText(name: string, text: string | undefined): void {
    this.used.push({ key: keyOfVariable(name), leaf: undefined, name, text });
  }

  /** `value`, decrypted if it is encrypted and the source of `leaf` has the key. */
  #decrypted(value: Text, leaf: Leaf): Text {
    const { decrypt } = leaf.layer.hooks;
    if (!decrypt || !isSealedText(value.text)) return value;
    const text = decrypt(value.text);
    if (typeof text !== "string") return failure(text.kind, `does not decrypt: ${text.reason}`);
    this.used.push({ key: keyOfVariable(""), leaf: undefined, name: "", text, isDecrypted: true });
    return { ...value, text };
  }
}

function unsetFault(reference: Reference, name: string, isEmpty: boolean, from: Leaf): TextFault {
  const { written, operator, text } = reference;
  const kind = "SubstitutionError";
  if (!isEmpty && isExpression(name)) {
    const remedy = `${ESCAPE}, or pass substitute: false`;
    return { kind, reason: `a \${…} in it is not set, and looks like code; ${remedy}` };
  }
  const isDenied = !isEmpty && readVariable(name) === null;
  const isUnset = operator === undefined && !isDenied;
  if (reference.isBare) {
    const state = isDenied ? "is not granted by --allow-env; grant it" : "is not set; set it";
    return { kind, reason: `a $NAME in it ${state}, or ${QUOTES}`, isUnset };
  }
  const reasonFor = (shown: string): string => {
    const state = isDenied ? `cannot be read without --allow-env=${shown}` : "is not set";
    const why = operator === "?" && text ? `: ${text}` : "";
    return printable(`\${${shown.slice(0, 100)}} ${isEmpty ? "is empty" : state}${why}`);
  };
  // What looks like a reference in a password is a piece of the password.
  const isMeant = /^(?:[A-Z][A-Z\d_]{2,}|\w+(?:\.[\w-]+)+)$/.test(name) ||
    from.text === `\${${written}}`;
  const discreetReason = isMeant ? reasonFor(written) : `a \${…} in it is not set; ${ESCAPE}`;
  // So it is under any key, if it stands inside a password that its form gives away.
  const isInPassword = secretsIn(from.text!).some((secret) =>
    secret.includes(`\${${written}`) && secret !== `\${${written}}`
  );
  const reason = isInPassword ? discreetReason : reasonFor(name);
  const grant = isDenied && isMeant && !isInPassword && name === written ? { grant: name } : {};
  return { kind, reason, discreetReason, isUnset, ...grant };
}
