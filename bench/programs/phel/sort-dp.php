<?php
const CAPACITY = 500;

function generate(int $size): array {
    $items = [];
    for ($i = 0, $x = 99; $i < $size; $i++) {
        $x = $x * 48271 % 2147483647;
        $items[] = [$x % 97 + 1, intdiv($x, 97) % 1000];
    }
    return $items;
}

function bestValue(array $ranked): int {
    $table = array_fill(0, CAPACITY + 1, 0);
    for ($i = 0; $i < count($ranked); $i += 60) {
        [$w, $v] = $ranked[$i];
        for ($c = CAPACITY; $c >= $w; $c--) {
            $with = $table[$c - $w] + $v;
            if ($with > $table[$c]) $table[$c] = $with;
        }
    }
    return $table[CAPACITY];
}

$ranked = generate((int) $argv[1]);
usort($ranked, fn($a, $b) => $b[1] <=> $a[1]);
echo '[', implode(' ', $ranked[0]), '] [', implode(' ', end($ranked)), "]\n";
echo bestValue($ranked), "\n";
