// Turns a messy reply from a language model into typed data, and shows what to do with a bad one.
import { encodeJson, JsonDecodeError, LenientJsonDecoder } from "@keelson/kit/json";
import { type Infer, t } from "@keelson/kit/value";

const Ticket = t.object({
  id: t.int64,
  priority: t.oneOf("low", "normal", "high"),
  due: t.date,
  summary: t.string,
  labels: t.list(t.string).default([]),
});

const decoder = new LenientJsonDecoder({ extract: true });

function describe(ticket: Infer<typeof Ticket>): string {
  const summary = JSON.stringify(ticket.summary);
  return `#${ticket.id} (${ticket.priority}), due on weekday ${ticket.due.dayOfWeek}: ${summary}`;
}

/** What to tell the model, so that its next reply is better. */
function feedback(error: JsonDecodeError): string {
  if (error.truncated) return "The reply was cut off. Send it again, shorter.";
  if (error.issues.length === 0) return error.message;
  return error.issues.map(({ path, message }) => `Fix ${path.join(".")}: ${message}`).join("\n");
}

// Reasoning with a draft, a citation, a fence, an id above 2^53 and a raw line break in a string.
const messy = `<think>Perhaps {"id": 1, "priority": "low"}? No, checkout is down.</think>
Going by the log [1], I would file this:

\`\`\`json
{
  "id": 9007199254740993,
  "priority": "high",
  "due": "2031-03-14",
  "summary": "Checkout fails.
The cart {id} is never filled in."
}
\`\`\`

Tell me if you want {more} detail!`;

const cutOff = messy.slice(0, messy.indexOf("The cart"));
const offSchema = messy.replace('"high"', '"urgent"');

for (const reply of [messy, cutOff, offSchema]) {
  try {
    console.log(describe(decoder.decode(reply, Ticket)));
  } catch (error) {
    if (!(error instanceof JsonDecodeError)) throw error;
    console.log(`${error.kind}: ${feedback(error)}`);
  }
}

// A smaller model writes as Python prints, and quotes a list. The id is sent on with every digit.
const forgiving = new LenientJsonDecoder({ extract: true, relaxed: true, coerce: true });
const sloppy = `Sure! {'id': 9007199254740993, 'priority': 'low', 'due': '2031-03-14',
  'summary': 'Typo', 'labels': '["docs"]',}`;
console.log(encodeJson(forgiving.decode(sloppy, Ticket)));
