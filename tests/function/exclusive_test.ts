import { mutating, ref } from "@keelson/kit/function";
import { assertEquals, assertRejects } from "@std/assert";
import { describe, it } from "@std/testing/bdd";

const pause = () => new Promise((resolve) => setTimeout(resolve));

/** Loses updates if two calls interleave. */
const slowAdd = (amount) =>
  mutating(async (n) => {
    const before = n.value;
    await pause();
    return n.value = before + amount;
  });

const applyAll = (functions, target) => Promise.all(functions.map((fn) => fn.apply(target)));

describe("exclusive()", () => {
  it("runs the calls on one target in the order they came", async () => {
    assertEquals(await applyAll(Array(3).fill(slowAdd(1)), ref(0)), [1, 1, 1]);
    assertEquals(await applyAll(Array(3).fill(slowAdd(1).exclusive()), ref(0)), [1, 2, 3]);
  });

  it("makes different functions take turns on one target", async () => {
    const functions = [slowAdd(1).exclusive(), slowAdd(10).exclusive()];
    assertEquals(await applyAll(functions, ref(0)), [1, 11]);
  });

  it("queues a call that comes after the first has ended, behind the second", async () => {
    const add = slowAdd(1).exclusive();
    const counter = ref(0);
    const [first, second] = [add.apply(counter), add.apply(counter)];
    await first;
    assertEquals(await Promise.all([second, add.apply(counter)]), [2, 3]);
  });

  it("does not hold up other targets", async () => {
    const run = mutating((job) => job.done).exclusive();
    let finish;
    const stuck = run.apply({ done: new Promise((resolve) => finish = resolve) });
    assertEquals(await run.apply({ done: "free" }), "free");
    finish("late");
    assertEquals(await stuck, "late");
  });

  it("goes on after a rejection or a throw", async () => {
    const counter = ref(0);
    const rejected = mutating(() => Promise.reject(new RangeError())).exclusive().apply(counter);
    const thrown = mutating(() => JSON.parse("")).exclusive().apply(counter);
    const last = slowAdd(1).exclusive().apply(counter);
    await assertRejects(() => rejected, RangeError);
    await assertRejects(() => thrown, SyntaxError);
    assertEquals(await last, 1);
  });

  it("takes equal primitives for one target", async () => {
    const log = [];
    const write = mutating(async (path) => {
      log.push(`open ${path}`);
      await pause();
      log.push(`close ${path}`);
    }).exclusive();
    await applyAll([write, write], "a");
    assertEquals(log, ["open a", "close a", "open a", "close a"]);
  });

  it("does not wait for itself when built from exclusive functions", async () => {
    const add = slowAdd(1).exclusive();
    const reset = mutating((n) => n.value = 0).exclusive();
    const wrap = add.when((n) => n.value < 2).orElse(reset).exclusive();
    assertEquals(await applyAll([wrap, wrap, wrap, add.exclusive()], ref(0)), [1, 2, 0, 1]);
    const rewrapped = mutating(add.once()).andThen((result) => result).exclusive();
    assertEquals(await rewrapped.apply(ref(0)), 1);
  });
});
