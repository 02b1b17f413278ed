/** Between byte strings and typed arrays. */

export const toOctets = (bytes: string): Uint8Array<ArrayBuffer> =>
  new Uint8Array(bytes.length).map((_zero, index) => bytes.charCodeAt(index));

/** For short ones, such as a digest or a number. */
export const fromOctets = (octets: Uint8Array): string => String.fromCharCode(...octets);
