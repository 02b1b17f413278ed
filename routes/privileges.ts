import type { FastifyRequest } from "fastify";

/** Whether a request may write problems, and see their hidden tests and checker code. */
export function managesProblems(_request: FastifyRequest): boolean {
  return true;
}

export type Caller = {
  /** The same in every process and after a restart, and safe to store: it is never a credential. */
  readonly id: string;
  readonly isAdmin: boolean;
};

const operator: Caller = { id: "anonymous", isAdmin: true };

/** Who sent a request. */
export function callerOf(_request: FastifyRequest): Caller {
  return operator;
}
