import { time } from "./names.mjs";

await time(async () => {
  const { x } = await import("tinyexec");
  return (await x("echo", ["hello"], { throwOnError: true })).stdout.trim() === "hello";
});
