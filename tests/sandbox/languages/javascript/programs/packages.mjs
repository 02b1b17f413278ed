import mapped from "@scope/mapped";
import old from "old";
console.log(mapped, old, (await import(new URL("./library/counter.js", import.meta.url))).default !== undefined);
