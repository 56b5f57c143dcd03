import { time } from "./names.mjs";

await time(async () => {
  const { cmd, run } = await import("@keelson/kit/command");
  return (await run(cmd`echo hello`)).text() === "hello";
});
