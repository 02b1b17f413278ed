<?php
function roundTotal(int $k): int {
    $items = array_map(fn($x) => $x * $k, range(0, 1999));
    $items = array_filter($items, fn($x) => $x % 2 === 0);
    $items = array_map(fn($x) => $x % 1009, $items);
    return array_sum(array_filter($items, fn($x) => $x >= 100));
}

echo array_sum(array_map('roundTotal', range(1, (int) $argv[1]))), "\n";
