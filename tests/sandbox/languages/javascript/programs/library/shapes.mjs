export const SIDES = 4
export let total = 0
export function bump() { return ++total }
export default (side) => side * side
export { default as counter } from "./counter.js"
export * from "./even.mjs"
