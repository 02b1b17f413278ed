export interface ResponsePromise extends Promise<Response> {
  readonly state: "pending" | "fulfilled" | "rejected";
  /** The response, or the failure, as `await` gives them. */
  wait(unwrap?: true): Promise<Response>;
  /** Only waits, and never rejects. `state` then says how it went. */
  wait(unwrap: false): Promise<void>;
}

function wait(this: Promise<Response>, unwrap = true): Promise<unknown> {
  const ignore = (): void => {};
  return unwrap ? this : this.then(ignore, ignore);
}

export function track(sending: Promise<Response>): ResponsePromise {
  const settled: Promise<Response> = sending.then(
    (response) => {
      promise.state = "fulfilled";
      return response;
    },
    (error) => {
      promise.state = "rejected";
      throw error;
    },
  );
  const promise = Object.assign(settled, { state: "pending", wait });
  return promise as ResponsePromise;
}
