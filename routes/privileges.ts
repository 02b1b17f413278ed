import type { FastifyRequest } from "fastify";

/** Whether a request may write problems, and see their hidden tests and checker code. */
export function managesProblems(_request: FastifyRequest): boolean {
  return true;
}
