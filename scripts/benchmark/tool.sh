#!/usr/bin/env bash
# Times the installed tool beside an empty .NET program, and measures its peak memory on a million rows.
# Run from the checkout. Needs a C compiler, hyperfine, GNU time and awk.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
dotnet pack Sbs.Shell -p:Tool=true -o "$work/packages" >/dev/null
cd "$work"
dotnet tool install Sbs.Tool --tool-path tool --source packages >/dev/null
dotnet new console -o empty >/dev/null
echo 'return;' >empty/Program.cs
dotnet build empty -c Release -o empty/out >/dev/null
hyperfine -N --warmup 3 --runs 30 empty/out/empty 'tool/sbs demo logistic'

awk 'BEGIN {
  for (j = 1; j <= 20; j++) printf "x%d,", j
  print "y"
  for (i = 0; i < 1000000; i++) {
    eta = 0
    for (j = 1; j <= 20; j++) { x = 2 * rand() - 1; eta += x * (j % 3 - 1) / 2; printf "%.4f,", x }
    print (rand() < 1 / (1 + exp(-eta)))
  }
}' >million.csv
command time -f 'A million rows by 20 predictors: %e s, %M KB at the peak' tool/sbs logistic million.csv --response y --seed 1 >/dev/null
