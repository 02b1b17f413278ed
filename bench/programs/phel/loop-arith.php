<?php
function churn(int $n): array {
    $x = 12345;
    $total = 0;
    $f = 0.0;
    for ($i = 0; $i < $n; $i++) {
        $x = ($x * 1103515245 + 12345) % 2147483648;
        $d = $x % 100;
        $total += $d;
        $f += $d / 8.0;
    }
    return [$x, $total, $f];
}

echo '[', implode(' ', churn((int) $argv[1])), "]\n";
