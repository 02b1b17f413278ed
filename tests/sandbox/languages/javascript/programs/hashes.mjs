import crypto, { createHash, createHmac } from "node:crypto";
for (const name of ["md5", "SHA1", "sha224", "sha-256", "sha384", "sha512", "sha512-256", "sha3-256", "ripemd160", "blake2b512", "blake2s256"])
  console.log(createHash(name).update("žaba").update("ff", "hex").digest("base64"), createHmac(name, "key").update(Buffer.of(1)).digest("hex"));
const hash = createHash("md5").update("a");
console.log(hash.copy().digest(), hash.update("b").digest("base64url"), crypto.hash("sha1", "a"));
try { hash.digest(); } catch (error) { console.log(error.code); }
console.log(crypto.pbkdf2Sync("a", "b", 3, 8, "sha256"), crypto.scryptSync("a", "b", 8, { N: 16 }));
console.log(new Uint8Array(await globalThis.crypto.subtle.digest("SHA-256", Buffer.from("a")))[0]);
console.log(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/.test(crypto.randomUUID()), crypto.randomBytes(5).length, crypto.randomInt(4, 5));
console.log(crypto.timingSafeEqual(Buffer.of(1), Buffer.of(2)), crypto.getRandomValues(new Uint32Array(9)).some((n) => n > 2 ** 24));
