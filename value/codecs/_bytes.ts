import { checkLength, parseExact, wholeOf } from "../../internal/numbers.ts";
import { refuse } from "../../internal/refusal.ts";
import type { Codec } from "./_codec.ts";
import { uint, uint8 } from "./_integers.ts";

const SIZE = /^\+?([\d_.]+) ?(?:([kmgtp])(i?))?(b?)$/i;

export const byteSize: Codec<number> = {
  name: "byteSize",
  schema: {
    anyOf: [
      { type: "integer", minimum: 0 },
      { type: "string", pattern: "^[0-9_.]+ ?(?:[kmgtpKMGTP](?:[iI][bB]?|[bB])|[bB])?$" },
    ],
  },
  inJson: ["string"],
  holds: uint.holds,
  adopt: uint.adopt!,
  parse(text, options) {
    checkLength(text);
    const [, number = text, prefix, binary, unit] = SIZE.exec(text) ?? [];
    const count = parseExact(number) ?? refuse("is not a size, such as 512, 1.5 kB or 10MiB");
    // Docker reads "10m" as 10 MiB, and Kubernetes reads "10M" as 10 MB.
    if (prefix && !binary && !unit) refuse("has an unclear unit; write kB or KiB, MB or MiB");
    const power = BigInt(prefix ? "kmgtp".indexOf(prefix.toLowerCase()) + 1 : 0);
    const factor = (binary ? 1024n : 1000n) ** power;
    const bytes = options.fraction === "truncate"
      ? (count.unscaled * factor) / 10n ** BigInt(count.scale)
      : wholeOf(count, factor) ?? refuse("is not a whole number of bytes");
    return uint.convert!(bytes, uint, options)!;
  },
  convert: (value, from, options) =>
    from.family === "bool" || from.family === "char"
      ? undefined
      : uint.convert!(value, from, options),
};

export const bytes: Codec<Uint8Array> = {
  name: "bytes",
  schema: { anyOf: [{ type: "string" }, { type: "array", items: uint8.schema }] },
  inJson: ["string"],
  holds: (value) => value instanceof Uint8Array,
  adopt: (value) => new Uint8Array(value),
  parse(text, options) {
    // Its dashes and letters are all base64url too.
    if (/-----BEGIN /.test(text)) {
      refuse("is a PEM block; read it as a string, or give its body alone");
    }
    if (options.split && text.includes(",")) {
      return Uint8Array.from(text.split(","), (item) => uint8.parse(item.trim(), options));
    }
    try {
      const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
      return Uint8Array.from(binary, (char) => char.charCodeAt(0));
    } catch {
      return refuse("is not base64");
    }
  },
  format: (value) => btoa(Array.from(value, (byte) => String.fromCharCode(byte)).join("")),
};
