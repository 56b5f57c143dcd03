// The messages of etcd's JSON gateway. Bytes are base64, 64-bit integers are text, and an empty field
// is left out.

export interface KeyRange {
  readonly key: string;
  readonly range_end?: string;
}

interface KeyValue {
  readonly key: string;
  readonly value?: string;
  readonly mod_revision: string;
}

export interface Header {
  readonly cluster_id?: string;
  readonly revision: string;
}

export interface RangeReply {
  readonly header: Header;
  readonly kvs?: readonly KeyValue[];
  readonly more?: boolean;
  readonly count?: string;
}

export interface KeyEvent {
  /** A put has none. */
  readonly type?: "DELETE";
  readonly kv: KeyValue;
}

/** One line of a watch. The last one has an `error` in place of a result. */
export interface WatchReply {
  readonly result?: {
    readonly header?: Header;
    readonly canceled?: boolean;
    readonly events?: readonly KeyEvent[];
  };
}

/** For what `atob` gives. */
export function bytesOfBinary(binary: string): Uint8Array {
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
}

export function rangeOf(key: string, isPrefix: boolean): KeyRange {
  const bytes = new TextEncoder().encode(key);
  if (!isPrefix) return { key: base64Of(bytes) };
  // No byte of UTF-8 is 255, so the last one can always go up.
  return { key: base64Of(bytes), range_end: base64Of(bytes.with(-1, bytes.at(-1)! + 1)) };
}

/** The first key after `key`, both in base64. */
export function keyAfter(key: string): string {
  return btoa(`${atob(key)}\0`);
}
