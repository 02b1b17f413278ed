/** JSON in a URL's fragment, which never reaches a server: deflated, then base64url. */
import { toBase64Url } from "./base64.ts";

/** A few kilobytes of link could otherwise unpack to gigabytes. */
const LARGEST_UNPACKED = 8 * 1024 * 1024;

export async function packFragment(value: unknown): Promise<string> {
  const packed = new Blob([JSON.stringify(value)]).stream().pipeThrough(new CompressionStream("deflate"));
  return toBase64Url(new Uint8Array(await new Response(packed).arrayBuffer()));
}

export function unpackFragment(fragment: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(fragment.replaceAll("-", "+").replaceAll("_", "/")), (character) =>
    character.charCodeAt(0),
  );
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller) {
      size += chunk.length;
      if (size > LARGEST_UNPACKED) throw new RangeError("The link unpacks to too much");
      controller.enqueue(chunk);
    },
  });
  return new Response(
    new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(bounded),
  ).json();
}
