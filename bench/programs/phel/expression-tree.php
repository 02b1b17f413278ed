<?php
function tree(int $depth, int $n): array {
    if ($depth > 0) {
        return [
            'kind' => ['add', 'scale', 'mean', 'subtract'][$n & 3],
            'left' => tree($depth - 1, $n + 1),
            'right' => tree($depth - 1, $n + $depth),
        ];
    }
    return $n % 2 === 0 ? ['kind' => 'variable'] : ['kind' => 'number', 'value' => $n * 0.125];
}

function evaluate(array $node, float $x): float {
    if ($node['kind'] === 'number') return $node['value'];
    if ($node['kind'] === 'variable') return $x;
    $left = evaluate($node['left'], $x);
    $right = evaluate($node['right'], $x);
    return match ($node['kind']) {
        'add' => $left + $right,
        'subtract' => $left - $right,
        'scale' => $left * 0.5 + $right,
        'mean' => ($left + $right) / 2.0,
    };
}

$root = tree(10, 0);
$total = 0;
for ($i = 0; $i < (int) $argv[1]; $i++) $total += evaluate($root, $i * 0.25);
printf("%.3f\n", $total);
