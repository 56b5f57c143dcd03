// A private CA and the certificates that it signs, written as DER, so that the tests need no openssl.
import { Buffer } from "node:buffer";
import { generateKeyPairSync, randomBytes, sign } from "node:crypto";

function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128
    ? [length]
    : length < 256
    ? [0x81, length]
    : [0x82, length >> 8, length];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}

const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(0x06, Buffer.from(hex, "hex"));
const extension = (id, value) => sequence(oid(id), der(0x04, value));
const nameOf = (field, text) => sequence(der(0x31, sequence(oid(field), der(0x0c, text))));

function daysFromNow(days) {
  const digits = new Date(Date.now() + days * 86_400_000).toISOString().replace(/\D/g, "");
  return der(0x17, `${digits.slice(2, 14)}Z`);
}

const [COMMON_NAME, ORGANIZATION] = ["550403", "55040a"];
const ECDSA_WITH_SHA256 = sequence(oid("2a8648ce3d040302"));
const IS_CA = extension("551d13", sequence(der(0x01, [0xff])));
const FOR_LOOPBACK = extension("551d11", sequence(der(0x87, [127, 0, 0, 1])));

/** Without an issuer, it signs itself. */
function issue(name, extra, issuer) {
  const { publicKey, privateKey } = generateKeyPairSync("ec", { namedCurve: "P-256" });
  const key = privateKey.export({ type: "pkcs8", format: "pem" });
  const body = sequence(
    der(0xa0, der(0x02, [2])),
    der(0x02, [1], randomBytes(8)),
    ECDSA_WITH_SHA256,
    issuer?.name ?? name,
    sequence(daysFromNow(-1), daysFromNow(1)),
    name,
    publicKey.export({ type: "spki", format: "der" }),
    der(0xa3, sequence(extra)),
  );
  const signature = der(0x03, [0], sign("sha256", body, issuer?.key ?? key));
  const lines = sequence(body, ECDSA_WITH_SHA256, signature).toString("base64").match(/.{1,64}/g);
  const cert = ["-----BEGIN CERTIFICATE-----", ...lines, "-----END CERTIFICATE-----", ""];
  return { cert: cert.join("\n"), key };
}

/** `named` is a client's certificate with a CN; the others have none. */
export function makeCertificates() {
  const name = nameOf(ORGANIZATION, "Test CA");
  const authority = { name, ...issue(name, IS_CA) };
  const signed = (field, text) => issue(nameOf(field, text), FOR_LOOPBACK, authority);
  return {
    ca: authority.cert,
    server: signed(ORGANIZATION, "Test server"),
    client: signed(ORGANIZATION, "Test client"),
    named: signed(COMMON_NAME, "shop"),
  };
}
