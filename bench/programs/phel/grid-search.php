<?php
function isOpen(int $x, int $y, int $size): bool {
    return $x >= 0 && $x < $size && $y >= 0 && $y < $size && ((($x * $x + $y + 1) ^ ($y * 3)) & 7) > 0;
}

function neighbours(int $x, int $y): array {
    return [[$x + 1, $y], [$x - 1, $y], [$x, $y + 1], [$x, $y - 1]];
}

function distances(int $size): array {
    $known = ['0,0' => 0];
    for ($frontier = [[0, 0]], $distance = 1; $frontier; $frontier = $found, $distance++) {
        $found = [];
        foreach ($frontier as $cell) {
            foreach (neighbours(...$cell) as [$x, $y]) {
                if (!isOpen($x, $y, $size) || isset($known["$x,$y"])) continue;
                $known["$x,$y"] = $distance;
                $found[] = [$x, $y];
            }
        }
    }
    return $known;
}

$distances = distances((int) $argv[1]);
echo count($distances), ' ', array_sum($distances), "\n";
