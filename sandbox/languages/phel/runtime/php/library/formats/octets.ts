/** Between byte strings and typed arrays. */

export function toOctets(bytes: string): Uint8Array<ArrayBuffer> {
  const octets = new Uint8Array(bytes.length);
  for (let index = 0; index < octets.length; index++) octets[index] = bytes.charCodeAt(index);
  return octets;
}

/** For short ones, such as a digest or a number. */
export const fromOctets = (octets: Uint8Array): string => String.fromCharCode(...octets);
