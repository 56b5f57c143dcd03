import { FunctionError, identity, mutating, ref } from "@keelson/kit/function";
import { assertEquals, assertStrictEquals, assertThrows } from "@std/assert";
import { describe, it } from "@std/testing/bdd";

const next = mutating((n) => ++n.value, "next");

class Adder {
  constructor(step) {
    this.step = step;
  }
  apply(n) {
    return n.value += this.step;
  }
}

describe("mutating()", () => {
  it("changes the target and returns the result", () => {
    const counter = ref(5);
    assertEquals([next.apply(counter), counter.value], [6, 6]);
  });

  it("takes an object with apply(), which keeps its this", () => {
    assertEquals(mutating(new Adder(10)).apply(ref(1)), 11);
  });

  it("has a name that derived functions keep", () => {
    const derived = [next.andThen(String), next.when(Boolean).orElse(next), next.once()];
    for (const fn of [next, mutating(next), next.exclusive(), ...derived]) {
      assertEquals([fn.name, String(fn)], ["next", "MutatingFunction(next)"]);
    }
    assertEquals(mutating(next, "advance").name, "advance");
    const unnamed = mutating(() => 1);
    assertEquals([unnamed.name, String(unnamed)], [undefined, "MutatingFunction"]);
  });

  it("refuses what cannot be called, at once", () => {
    for (const bad of [undefined, null, 5, {}, { apply: 1 }]) {
      assertThrows(() => mutating(bad), TypeError, "Cannot call mutating(): expected a function");
      assertThrows(() => next.andThen(bad), TypeError, "andThen()");
      assertThrows(() => next.when(bad), TypeError, "when()");
      assertThrows(() => next.when(Boolean).orElse(bad), TypeError, "orElse()");
    }
    assertThrows(() => mutating(next, 5), TypeError, "the name must be a string");
  });
});

describe("andThen()", () => {
  it("passes on the result, to a closure or a mutating function", () => {
    const counter = ref(5);
    assertEquals(next.andThen((result) => `#${result}`).apply(counter), "#6");
    assertEquals(next.andThen(ref).andThen(new Adder(10)).andThen(identity()).apply(counter), 17);
    assertEquals(counter.value, 7);
  });

  it("stops at a throw", () => {
    const seen = [];
    const chain = mutating(() => JSON.parse("")).andThen((result) => seen.push(result));
    assertThrows(() => chain.apply(ref(0)), SyntaxError);
    assertEquals(seen, []);
  });
});

describe("when()", () => {
  it("asks once, before the change, and runs exactly one branch", () => {
    const asked = [];
    const wrap = next.when((n) => asked.push(n.value) && n.value < 10).orElse((n) => n.value = 0);
    const counter = ref(9);
    assertEquals([1, 2, 3].map(() => wrap.apply(counter)), [10, 0, 1]);
    assertEquals(asked, [9, 10, 0]);
  });

  it("takes mutating functions as predicate and as other branch", () => {
    const choice = next.when(mutating((n) => n.value > 0)).orElse(new Adder(-5));
    assertEquals([choice.apply(ref(1)), choice.apply(ref(0))], [2, -5]);
  });

  it("cannot be applied without orElse()", () => {
    const half = next.when(() => true);
    assertStrictEquals(half.apply, undefined);
    assertThrows(() => next.andThen(half), TypeError, "needs its orElse()");
  });

  it("refuses an asynchronous predicate, and runs no branch", () => {
    const counter = ref(0);
    const choice = next.when(() => Promise.resolve(false)).orElse(next);
    assertThrows(() => choice.apply(counter), TypeError, "returned a promise");
    assertEquals(counter.value, 0);
  });
});

describe("toFn()", () => {
  it("gives a closure that passes on the target alone", () => {
    assertEquals([ref(1), ref(2)].map(next.toFn()), [2, 3]);
    assertEquals(["10", "10", "10"].map(mutating(parseInt).toFn()), [10, 10, 10]);
  });
});

describe("once()", () => {
  it("refuses a second call on any target, by any route", () => {
    const single = next.once();
    assertEquals(single.apply(ref(0)), 1);
    const other = ref(0);
    for (const again of [single, mutating(single.toFn()), single.andThen(String)]) {
      const error = assertThrows(() => again.apply(other), FunctionError, "MutatingFunction(next)");
      assertEquals([error.name, error.kind], ["FunctionError", "AlreadyCalled"]);
    }
    assertEquals(other.value, 0);
  });

  it("counts a call that threw", () => {
    const single = mutating(() => JSON.parse("")).once();
    assertThrows(() => single.apply(ref(0)), SyntaxError);
    assertThrows(() => single.apply(ref(0)), FunctionError);
  });

  it("counts a call that is still running", () => {
    const single = mutating((n) => single.apply(n)).once();
    assertThrows(() => single.apply(ref(0)), FunctionError);
  });

  it("leaves the original, and other copies, usable", () => {
    const counter = ref(0);
    assertEquals([next.once(), next.once(), next].map((fn) => fn.apply(counter)), [1, 2, 3]);
  });
});

describe("identity()", () => {
  it("returns its target as it was", () => {
    const counter = ref(1);
    assertStrictEquals(identity().apply(counter), counter);
    assertEquals([counter.value, identity().name], [1, "identity"]);
  });
});
