import type { PlaygroundLanguage } from "./languages.ts";
import type { Sheet } from "./workspace.ts";

export interface Example {
  title: string;
  sheet: Sheet;
}

function example(title: string, code: string, stdin = "", tests: Record<string, string> = {}): Example {
  const cases = Object.entries(tests).map(([input, expectedStdout]) => ({ stdin: input, expectedStdout }));
  return { title, sheet: { code: `${code.trim()}\n`, stdin, tests: cases } };
}

const COLLATZ_TESTS = { 1: "0", 6: "8", 27: "111" };
const WORDS = "the quick fox and the slow fox and the dog";

const PHASE: [Example, ...Example[]] = [
  example(
    "Collatz steps",
    `
# Halve an even number; triple an odd one and add 1.
def (next n):
    if (mod n 2):
        return + (* 3 n) 1
    return / n 2

let n (int input)
let path [n]
while (not_eq n 1):
    let n (next n)
    push n path

prn (- (len path) 1)
return ['highest' (max path)]`,
    "27",
    COLLATZ_TESTS,
  ),
  example(
    "Exact factorials",
    `
def (factorial n):
    if (eq n 0):
        return 1
    return * n (factorial (- n 1))

for (n [5 20 40]):
    prn (factorial n)
return len (str (factorial 1000))`,
  ),
  example(
    "Find the mistake",
    `
let total 0
for (price [120 35 80]):
    let total (+ total price)

prn 'Your bill:'
prn totl`,
  ),
  example(
    "A loop that never ends",
    `
# It is stopped at the same step on every machine.
prn 'Counting down in twos'
let n 9
while (not_eq n 0):
    let n (- n 2)`,
  ),
];

export const EXAMPLES: Record<PlaygroundLanguage, [Example, ...Example[]]> = {
  phase: PHASE,
  "phase-classic": [
    example(
      "Quoted strings",
      "# Strings are printed in quotes, and None not at all.\nprn 'hello'\nprn None\nprn (+ 1 2)",
    ),
  ],
  phel: [
    example(
      "Collatz steps",
      `
(defn next-number [n]
  (if (even? n) (/ n 2) (inc (* 3 n))))

(loop [n (php/intval (php/fgets php/STDIN))
       steps 0]
  (if (= n 1)
    (println steps)
    (recur (next-number n) (inc steps))))`,
      "27",
      COLLATZ_TESTS,
    ),
    example(
      "Counting words",
      `
(ns words
  (:require phel\\str :as str))

(-> (php/fgets php/STDIN)
    (str/trim)
    (str/split "/\\s+/")
    (frequencies))`,
      WORDS,
    ),
    example(
      "A macro and its tests",
      `
(ns app
  (:require phel\\test :refer [deftest is run-tests]))

(defmacro unless [test & body]
  \`(if ,test nil (do ,@body)))

(deftest unless-inverts
  (is (= :ran (unless false :ran)))
  (is (nil? (unless true :ran))))

(run-tests {} 'app)`,
    ),
  ],
  javascript: [
    example(
      "Collatz steps",
      `
let n = Number(require("fs").readFileSync(0, "utf8"));
const path = [n];

while (n !== 1) {
  n = n % 2 ? 3 * n + 1 : n / 2;
  path.push(n);
}

console.log(path.length - 1);
({ highest: Math.max(...path) });`,
      "27",
      COLLATZ_TESTS,
    ),
    example(
      "Counting words",
      `
import { createInterface } from "node:readline";

const counts = new Map();
for await (const line of createInterface({ input: process.stdin })) {
  for (const word of line.split(" ")) counts.set(word, (counts.get(word) ?? 0) + 1);
}
console.log(counts);`,
      WORDS,
    ),
    example(
      "The event loop",
      `
setTimeout(() => console.log("4. timer"), 10);
Promise.resolve().then(() => console.log("3. promise"));
process.nextTick(() => console.log("2. next tick"));
console.log("1. script");`,
    ),
  ],
  python: [
    example(
      "Collatz steps",
      `
def steps(n):
    """Halve an even number; triple an odd one and add 1."""
    count = 0
    while n != 1:
        n = 3 * n + 1 if n % 2 else n // 2
        count += 1
    return count


print(steps(int(input())))`,
      "27",
      COLLATZ_TESTS,
    ),
    example(
      "Guess the number",
      `
import random

secret = random.randint(1, 100)
guess = None
try:
    while guess != secret:
        guess = int(input("Guess from 1 to 100: "))
        if guess < secret:
            print("Too low.")
        elif guess > secret:
            print("Too high.")
    print("Right!")
except EOFError:
    print("It was", secret)`,
    ),
    example(
      "Count words",
      `
import sys
from collections import Counter

counts = Counter(sys.stdin.read().split())
for word, count in counts.most_common(3):
    print(f"{word:<6}{'#' * count}")`,
      WORDS,
    ),
    example(
      "Find the mistake",
      `
age = input("How old are you? ")
print("Next year you will be", age + 1)`,
      "12",
    ),
    example(
      "A loop that never ends",
      `
left = 10
while left != 0:
    left -= 3
print("Lift off!")`,
    ),
  ],
  c: [
    example(
      "Collatz steps",
      `
#include <stdio.h>

int main(void) {
    long n;
    int steps = 0;
    scanf("%ld", &n);
    for (; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
    printf("%d\\n", steps);
}`,
      "27",
      COLLATZ_TESTS,
    ),
    example(
      "Find the mistake",
      `
#include <stdio.h>

struct node { int value; struct node *next; };

int main(void) {
    struct node last = {2, NULL}, first = {1, &last};
    struct node *at = &first;
    while (at->value > 0) {
        printf("%d\\n", at->value);
        at = at->next;
    }
}`,
    ),
  ],
  cpp: [
    example(
      "Collatz steps",
      `
#include <iostream>

int main() {
    long n;
    int steps = 0;
    std::cin >> n;
    for (; n != 1; steps++) n = n % 2 ? 3 * n + 1 : n / 2;
    std::cout << steps << "\\n";
}`,
      "27",
      COLLATZ_TESTS,
    ),
    example(
      "Counting words",
      `
#include <bits/stdc++.h>
using namespace std;

int main() {
    map<string, int> counts;
    for (string word; cin >> word;) counts[word]++;
    for (auto [word, count] : counts) cout << setw(6) << left << word << string(count, '#') << "\\n";
}`,
      WORDS,
    ),
    example(
      "One step too far",
      `
// Run it, then turn on "Check indexes and overflow" and run it again.
#include <iostream>

int main() {
    int prices[3], total = 0;
    for (int& price : prices) std::cin >> price;
    int count;
    std::cin >> count;
    for (int i = 0; i <= count; i++) total += prices[i];
    std::cout << total << "\\n";
}`,
      "120 35 80\n3",
    ),
  ],
  typescript: [
    example(
      "Shapes",
      `
type Shape =
  | { kind: "circle"; radius: number }
  | { kind: "square"; side: number };

function area(shape: Shape): number {
  return shape.kind === "circle" ? Math.PI * shape.radius ** 2 : shape.side ** 2;
}

const shapes: Shape[] = [{ kind: "circle", radius: 2 }, { kind: "square", side: 3 }];
for (const shape of shapes) console.log(shape.kind, area(shape).toFixed(2));`,
    ),
    example(
      "Enums and classes",
      `
enum Suit { Clubs, Diamonds, Hearts, Spades }

class Card {
  constructor(readonly rank: number, readonly suit: Suit) {}
}

// Set a seed under "Limits and seed" to draw the same card each time.
const pick = (count: number): number => Math.floor(Math.random() * count);
const card = new Card(pick(13) + 1, pick(4));
console.log(card.rank, "of", Suit[card.suit]);`,
    ),
  ],
};
