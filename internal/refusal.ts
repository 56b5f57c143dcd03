/** Why a value does not convert. `reason` follows the value in a message, and never quotes it. */
export class Refusal {
  constructor(readonly reason: string) {}
}

export function refuse(reason: string): never {
  throw new Refusal(reason);
}
