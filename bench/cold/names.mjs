export const SECTIONS = ["server", "db", "cache", "mail", "queue"];
export const FIELDS = {
  host: "h.example",
  port: 8080,
  poolSize: 4,
  secure: true,
  label: "main",
  retries: 3,
};
export const KEYS = SECTIONS.flatMap((section) =>
  Object.keys(FIELDS).map((field) => [section, field])
);
export const variableOf = (key) => key.join("_").replace(/[A-Z]/g, "_$&").toUpperCase();
export const mapped = (make) =>
  Object.fromEntries(
    SECTIONS.map((
      section,
    ) => [
      section,
      Object.fromEntries(
        Object.entries(FIELDS).map(([field, value]) => [field, make(value, [section, field])]),
      ),
    ]),
  );
export const flat = (make) =>
  Object.fromEntries(KEYS.map((key) => [variableOf(key), make(FIELDS[key[1]])]));

/** Prints how long `task` takes, with its imports, if it gives what it should. */
export async function time(task) {
  const start = performance.now();
  const isRight = await task(globalThis.Deno?.args[0] ?? globalThis.process.argv[2]);
  const ms = performance.now() - start;
  if (!isRight) throw new Error("A wrong result");
  console.log(String(ms));
}
