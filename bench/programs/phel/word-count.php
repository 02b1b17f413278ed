<?php
const PARTS = ['ka', 'lo', 'mi', 'ne', 'su', 'ta', 'ri', 'vo', 'ze', 'pu', 'da', 'fi'];

function word(int $x): string {
    return PARTS[$x % 12] . PARTS[intdiv($x, 12) % 12] . PARTS[intdiv($x, 144) % 12];
}

function countWords(int $size): array {
    $counts = [];
    for ($i = 0, $x = 7; $i < $size; $i++) {
        $x = $x * 48271 % 2147483647;
        $word = word($x);
        $counts[$word] = ($counts[$word] ?? 0) + 1;
    }
    return $counts;
}

$counts = countWords((int) $argv[1]);
echo count($counts), ' ', array_sum($counts), "\n";
ksort($counts);
foreach (array_slice($counts, 0, 5) as $word => $count) echo "$word $count\n";
