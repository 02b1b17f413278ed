import { deserialize, serialize } from "@ungap/structured-clone";

export function structuredClone(value: unknown): unknown {
  try {
    return deserialize(serialize(value));
  } catch (error) {
    if (!(error instanceof TypeError && error.message.startsWith("unable to serialize"))) throw error;
    const kind = error.message.replace("unable to serialize ", "");
    throw Object.assign(new Error(`A ${kind} could not be cloned.`), { name: "DataCloneError" });
  }
}
