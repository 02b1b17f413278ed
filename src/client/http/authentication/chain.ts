import { type Authentication, authenticate } from "./authentication.ts";

/** Applies each method in turn, as for a gateway and the service behind it. */
export function chainAuth(methods: readonly Authentication[]): Authentication {
  return {
    async authenticate(request) {
      let result = request;
      for (const method of methods) result = await authenticate(method, result);
      return result;
    },
  };
}
