<?php
function row(int $r): string {
    $acc = '';
    for ($i = 0; $i < 50; $i++) {
        $n = $r * $i;
        $acc .= chr(97 + $n % 26) . sprintf('%04d', $n) . ',';
    }
    return $acc;
}

$lines = [];
for ($r = 0; $r < (int) $argv[1]; $r++) {
    $lines[] = implode(';', array_map('mb_strtoupper', preg_split('/,/', row($r))));
}
$text = implode("\n", $lines);
echo strlen($text), ' ', crc32($text), "\n", substr($text, -40), "\n";
