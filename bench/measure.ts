// Timing for every benchmark. Contenders take turns within one run, so a ratio survives a busy machine.

/** Gives each contender's median time for one call, in milliseconds. */
export async function measure(
  contenders: Record<string, () => unknown>,
  { rounds = 15, calls = 1 }: { rounds?: number; calls?: number } = {},
): Promise<Record<string, number>> {
  const entries = Object.entries(contenders);
  const samples = entries.map((): number[] => []);
  const warmUp = Math.ceil(rounds / 4);
  for (let round = -warmUp; round < rounds; round++) {
    for (let turn = 0; turn < entries.length; turn++) {
      const index = (turn + round + warmUp) % entries.length;
      const run = entries[index]![1];
      const start = performance.now();
      for (let call = 0; call < calls; call++) {
        const result = run();
        if (result instanceof Promise) await result;
      }
      if (round >= 0) samples[index]!.push((performance.now() - start) / calls);
    }
  }
  return Object.fromEntries(entries.map(([name], index) => {
    const sorted = samples[index]!.sort((a, b) => a - b);
    return [name, sorted[sorted.length >> 1]!];
  }));
}

/** Prints times as ratios to the first one. */
export function report(title: string, times: Record<string, number>): void {
  const base = Object.values(times)[0]!;
  console.log(`\n${title}`);
  for (const [name, time] of Object.entries(times)) {
    const shown = time < 1 ? `${(time * 1000).toFixed(1)} µs` : `${time.toFixed(1)} ms`;
    console.log(
      `  ${name.padEnd(34)}${(time / base).toFixed(2).padStart(8)}x${shown.padStart(14)}`,
    );
  }
}
