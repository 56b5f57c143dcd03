// Settles on the one value that was meant, or throws.
import { build } from "../_build.ts";
import { syntaxError } from "../_explain.ts";
import { tryFit, valueAt } from "../_fit.ts";
import { RELAXED } from "../_grammar.ts";
import { Identities } from "../_identity.ts";
import { ambiguous, contested, schemaMismatch, unexpectedTopLevel } from "../_mismatch.ts";
import { readNumber } from "../_numbers.ts";
import { parseSpan } from "../_parse.ts";
import type { Span } from "../_text.ts";
import type { Expectation } from "../_validate.ts";
import type { JsonIssue } from "../error.ts";
import type { DecodeRules } from "../options.ts";
import type { JsonValue } from "../value.ts";
import { faultOf, findCandidates } from "./candidates.ts";
import type { Finding } from "./finding.ts";
import { Answer } from "./rivals.ts";

/** The one value in `text` that has the wanted top level, fits the schema and has no rival. */
export function choose(text: string, rules: DecodeRules, wanted: Expectation): unknown {
  const findings = findCandidates(text, rules);
  const refuse = (finding: Finding) => syntaxError(text, faultOf(text, finding, rules));
  const otherOpener = wanted.topLevel && (wanted.topLevel === "object" ? "[" : "{");
  const serious = findings.filter(({ state }) => state !== "noise");
  const whole = serious.filter(({ state }) => state === "whole");
  const attempts = serious.filter(({ start }) => text[start] !== otherOpener);

  // What comes before a failed attempt at the answer is a draft or an example.
  const last = serious.at(-1)!;
  const final = last.state === "open" || whole.length === 0 ? last : attempts.at(-1);
  if (final && final.state !== "whole") throw refuse(final);

  const { chosen, misfit, fitting } = tryEach(text, attempts, rules, wanted);
  if (chosen) {
    const others = findings.filter((finding) => !fitting.has(finding));
    if (others.length > 0) checkRivals(text, chosen, others, rules, wanted);
    return chosen.result;
  }
  const failed = attempts.findLast(({ state }) => state !== "whole");
  if (failed) throw refuse(failed);
  if (misfit) throw schemaMismatch(text, misfit.span.start, misfit.issues, rules);
  const longest = whole.reduce((a, b) => lengthOf(b) > lengthOf(a) ? b : a);
  throw unexpectedTopLevel(text, longest.start, wanted.topLevel!);
}

/** Puts the whole values to the schema. Throws if two that differ both fit. */
function tryEach(
  text: string,
  attempts: readonly Finding[],
  rules: DecodeRules,
  wanted: Expectation,
) {
  let chosen: { span: Span; result: unknown; equals: (other: Span) => boolean } | undefined;
  let misfit: { span: Span; issues: readonly JsonIssue[] } | undefined;
  const fitting = new Set<Span>();
  for (const span of attempts) {
    if (span.state !== "whole") continue;
    const result = tryFit(text, span, valueAt(text, span, rules), rules, wanted);
    if (!result) continue;
    if ("issues" in result) {
      // The longest is the likeliest to have been meant, as against a citation such as `[1]`.
      if (!misfit || lengthOf(span) >= lengthOf(misfit.span)) misfit = { span, ...result };
      continue;
    }
    fitting.add(span);
    if (!chosen) chosen = { span, result: result.value, equals: equalTo(text, span) };
    else if (!chosen.equals(span)) throw ambiguous(text, chosen.span.start, span.start);
  }
  return { chosen, misfit, fitting };
}

/** Throws if one of the findings that were ruled out may be the real answer. */
function checkRivals(
  text: string,
  { span, equals }: { span: Span; equals: (other: Span) => boolean },
  others: readonly Finding[],
  rules: DecodeRules,
  wanted: Expectation,
): void {
  // Every value is read again, since a validator may have changed what it was given.
  const answer = new Answer(text, span.start, valueAt(text, span, rules));
  const loose = { ...rules, ...RELAXED };
  const read = (finding: Finding): JsonValue | undefined => {
    const parsed = finding.state === "whole" ? parseSpan(text, finding, rules) : undefined;
    if (parsed && "value" in parsed) return parsed.value;
    return build(text.slice(finding.start, finding.end), loose, (digits) => {
      const number = readNumber(digits, rules.bigIntegers);
      return typeof number === "object" ? digits : number;
    });
  };
  /** Keeps no value, so that a large one is never held twice. Absent if nothing can read it. */
  const judge = (finding: Finding) => {
    const value = read(finding);
    if (value === undefined) return undefined;
    const result = tryFit(text, finding, value, loose, wanted);
    return result && "issues" in result
      ? { fits: false, issues: result.issues }
      : { fits: result !== undefined, issues: [] };
  };

  for (const finding of others) {
    const { start, end, state } = finding;
    const verdict = judge(finding);
    if (verdict) {
      const { fits, issues } = verdict;
      const value = read(finding)!;
      const isLaterFit = fits && start > span.start && !answer.isLabelled(value, issues);
      if (!isLaterFit && !answer.isRival({ value, start, issues })) continue;
      if (state === "whole") throw contested(text, span.start, start, issues);
      if (equals(finding)) continue;
    } else if (!answer.isEchoedBy(text.slice(start, end), start)) continue;
    throw syntaxError(text, faultOf(text, finding, rules));
  }
}

/** A test for being the same value as the one at `span`. */
function equalTo(text: string, span: Span): (other: Span) => boolean {
  const identities = new Identities(text, RELAXED);
  const source = text.slice(span.start, span.end);
  let id: number | undefined;
  return (other) =>
    text.slice(other.start, other.end) === source ||
    (id ??= identities.of(span)) === identities.of(other);
}

function lengthOf({ start, end }: Span): number {
  return end - start;
}
