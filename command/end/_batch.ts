import { sleep } from "../../internal/timers.ts";

/**
 * Gives a function whose calls share one call of `work`, if they come in the same moment or while
 * an earlier batch is at work. `work` must not reject.
 */
export function inBatches<Request, Answer>(
  work: (requests: Request[]) => Promise<Answer>,
): (request: Request) => Promise<Answer> {
  let requests: Request[] = [];
  let next: Promise<Answer> | undefined;
  let previous: Promise<unknown> | undefined;

  async function runNext(): Promise<Answer> {
    await Promise.all([previous, sleep(0)]);
    const batch = requests;
    requests = [];
    next = undefined;
    return await (previous = work(batch));
  }

  return (request) => {
    requests.push(request);
    return next ??= runNext();
  };
}
