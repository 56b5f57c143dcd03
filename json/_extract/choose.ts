// Settles on the one value that was meant, or throws.
import { syntaxError } from "../_explain.ts";
import { invalidJson, onlyMentionAt } from "../_fault.ts";
import { NO_KNOWN_KEY, tryFit } from "../_fit.ts";
import { RELAXED } from "../_grammar.ts";
import { equalTo } from "../_identity.ts";
import { hasKeys, sharesNoKey } from "../_known_keys.ts";
import {
  ambiguous,
  contested,
  DECODE_ALL,
  schemaMismatch,
  unexpectedTopLevel,
} from "../_mismatch.ts";
import { parseSpan, valueAt } from "../_span.ts";
import type { Span } from "../_text.ts";
import type { Expectation } from "../_validate.ts";
import type { JsonIssue } from "../error.ts";
import type { DecodeRules } from "../options.ts";
import type { JsonValue } from "../value.ts";
import { findCandidates, refusal } from "./candidates.ts";
import { type Finding, highestOf, isWhole } from "./findings.ts";
import { isAside, isMention, mayBeMention, standsByItself, startsLine } from "./place.ts";
import { Answer } from "./rivals.ts";

type Task = Readonly<{ text: string; rules: DecodeRules; wanted: Expectation }>;

/** The one value in `input` that has the wanted top level, fits the schema and has no rival. */
export function choose(input: string, rules: DecodeRules, wanted: Expectation): unknown {
  const { text, findings } = findCandidates(input, rules);
  return chooseAmong(findings, { text, rules, wanted });
}

function chooseAmong(findings: Finding[], task: Task): unknown {
  const { text, rules, wanted } = task;
  const top = highestOf(findings);
  const found = top.filter((one) => one.state !== "noise");
  // `[1, 3] are the relevant passages` gives its answer first, but `[1] and [3] are` gives none.
  const leadsAlone = found.length === 1 && startsLine(text, found[0]!);
  const values = leadsAlone ? found : found.filter((one) => !isMention(text, one));
  const last = values.at(-1);
  if (!last) throw syntaxError(text, onlyMentionAt(found[0]!.start));

  // A fence may hold an example or other data, with the answer after it.
  const later = findings.filter(({ rank, start }) => rank < last.rank && start > last.start);
  const apart = later.filter((one) => standsByItself(text, one));
  const isOffTopic = (span: Span) => sharesNoKey(draftAt(span, task), wanted);
  const givesWay = apart.length > 0 && values.every((one) => isWhole(one) && isOffTopic(one));
  if (givesWay && firstFit(apart, task).chosen) return chooseAmong(later, task);

  // What comes before a failed attempt at the answer is a draft or an example.
  const attempts = values.filter((one) => isAttempt(one, task));
  const final = last.state === "open" || !values.some(isWhole) ? last : attempts.at(-1);
  if (final && !isWhole(final)) throw refusal(text, final, rules);

  const doubtOf = (one: Finding) => Number(mayBeMention(text, one)) + Number(isMention(text, one));
  const { chosen, misfit } = firstFit(top.toSorted((a, b) => doubtOf(a) - doubtOf(b)), task);
  if (chosen) {
    if (chosen.doubt) throw invalidJson(text, chosen.doubt);
    checkRivals(chosen.span, [...top, ...apart], task);
    if (values.includes(chosen.span)) return chosen.value;
  }
  const failed = attempts.findLast((one) => !isWhole(one));
  if (failed) throw refusal(text, failed, rules);
  // A fault in the value itself wins over the schema's issues.
  if (misfit) valueAt(text, misfit.span, rules);
  if (misfit) throw schemaMismatch(text, misfit.span.start, misfit.issues, rules);
  const longest = values.filter(isWhole).reduce((a, b) => lengthOf(b) > lengthOf(a) ? b : a);
  throw unexpectedTopLevel(text, longest.start, wanted.topLevel!);
}

/** The first value that fits, and the longest before it that does not, as the likeliest meant. */
function firstFit(findings: Finding[], task: Task) {
  const { text, rules, wanted } = task;
  let misfit: { span: Span; issues: readonly JsonIssue[] } | undefined;
  for (const span of findings.filter((one) => isWhole(one) && isAttempt(one, task))) {
    const parsed = parseSpan(text, span, rules)!;
    if ("refused" in parsed) throw invalidJson(text, parsed.refused);
    const result = tryFit(text, span, parsed.value, rules, wanted);
    if (!result) continue;
    if ("value" in result) return { chosen: { span, doubt: parsed.doubt, ...result }, misfit };
    if (!misfit || lengthOf(span) >= lengthOf(misfit.span)) misfit = { span, ...result };
  }
  return { misfit };
}

/** Throws if another of the findings may be the real answer, and not the one at `span`. */
function checkRivals(span: Finding, findings: Finding[], task: Task): void {
  const { text, rules, wanted } = task;
  const others = findings.filter((one) => one !== span && !isAside(text, one, span));
  if (others.length === 0) return;
  // Every value is read anew for each use, since a validator may change what it is given.
  const value = valueAt(text, span, rules);
  const lacksObjects = Array.isArray(value) && value.length === 0 && hasKeys(wanted);
  const answer = new Answer(text, span, value, lacksObjects);
  const loose = { ...rules, ...RELAXED };
  const equals = equalTo(text, span, loose);
  const read = (other: Finding) => {
    if (isWhole(other) && isAttempt(other, task)) return draftAt(other, task);
    const parsed = parseSpan(text, other, loose);
    return parsed && "value" in parsed ? parsed.value : undefined;
  };
  for (const other of others) {
    const tried = read(other);
    if (tried === undefined && answer.isEchoedBy(other)) throw refusal(text, other, rules);
    if (tried === undefined) continue;
    const result = tryFit(text, other, tried, isWhole(other) ? rules : loose, wanted);
    const issues = result && "issues" in result ? result.issues : [];
    const fits = result !== undefined && "value" in result;
    const isPeer = other.rank >= span.rank;
    // Against a higher rank, a value needs a schema that knows its keys to vouch for it.
    const mayFit = isPeer ? fits || result === NO_KNOWN_KEY : fits && wanted.validate !== undefined;
    const isSecond = fits && isPeer && isWhole(other);
    const isRival = isSecond || answer.isRival(other, read(other)!, mayFit, issues);
    if (!isRival) continue;
    // Throws for `{"n": 2, "n": 1}`, which would count as equal to `{"n": 1}`.
    if (isWhole(other)) valueAt(text, other, rules);
    if (equals(other)) continue;
    if (!isWhole(other)) throw refusal(text, other, rules);
    if (fits) throw ambiguous(text, span.start, other.start, isPeer ? DECODE_ALL : undefined);
    throw contested(text, span.start, other.start, issues);
  }
}

/** A value that may not be the answer, so that its LaTeX or its repeated keys do not matter yet. */
function draftAt(span: Span, { text, rules }: Task): JsonValue {
  return valueAt(text, span, { ...rules, backslashes: "json", duplicateKeys: "last" });
}

/** Whether the value could have the wanted top level. */
function isAttempt({ start }: Span, { text, wanted: { topLevel } }: Task): boolean {
  return !topLevel || text[start] !== (topLevel === "object" ? "[" : "{");
}

const lengthOf = ({ start, end }: Span): number => end - start;
