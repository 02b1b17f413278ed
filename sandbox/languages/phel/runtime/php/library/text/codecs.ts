/** Bytes as hexadecimal, Base64 and percent escapes. */

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

const hexByte = (byte: string): string => byte.charCodeAt(0).toString(16).padStart(2, "0");

export const toHex = (bytes: string): string => bytes.replace(/./gs, hexByte);

export const fromHex = (digits: string): string =>
  digits.replace(/../g, (pair) => String.fromCharCode(Number.parseInt(pair, 16)));

export function toBase64(bytes: string): string {
  return bytes.replace(/.{1,3}/gs, (group) => {
    const bits = (group.charCodeAt(0) << 16) | (group.charCodeAt(1) << 8) | group.charCodeAt(2);
    let digits = "";
    for (let index = 0; index <= group.length; index++) digits += BASE64[(bits >> (18 - 6 * index)) & 63];
    return digits.padEnd(4, "=");
  });
}

/** Skips what is not Base64, unless `strict`, which allows only white space besides. */
export function fromBase64(text: string, strict: boolean): string | false {
  const digits = text.replace(/[^A-Za-z\d+/]/g, "");
  if (strict) {
    const padding = text.replace(/[ \t\r\n]/g, "").slice(digits.length);
    const isPadded = padding === "" || (/^==?$/.test(padding) && (digits.length + padding.length) % 4 === 0);
    if (!isPadded || digits.length % 4 === 1) return false;
  }
  return digits.replace(/.{1,4}/g, (group) => {
    let bits = 0;
    for (const digit of group.padEnd(4, "A")) bits = (bits << 6) | BASE64.indexOf(digit);
    return String.fromCharCode(bits >> 16, (bits >> 8) & 255, bits & 255).slice(0, group.length - 1);
  });
}

const percentEscape = (byte: string): string => `%${hexByte(byte).toUpperCase()}`;

export const toUrlPart = (bytes: string): string => bytes.replace(/[^\w.~-]/g, percentEscape);

export const toFormPart = (bytes: string): string =>
  bytes.replace(/[^\w. -]/g, percentEscape).replaceAll(" ", "+");

export const fromUrlPart = (text: string): string =>
  text.replace(/%([\da-f]{2})/gi, (_escape, digits: string) => fromHex(digits));

export const fromFormPart = (text: string): string => fromUrlPart(text.replaceAll("+", " "));
