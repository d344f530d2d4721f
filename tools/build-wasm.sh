#!/bin/sh
# Builds the page's engines, wasm/NAME, into web/wasm/NAME.wasm.
#
#   tools/build-wasm.sh [NAME...]     all of them, if none is named
set -eu

cd "$(dirname "$0")/.."
[ $# -gt 0 ] || set -- wasm/*/main.go
mkdir -p web/wasm
for name; do
	name=$(basename "${name%/main.go}")
	GOOS=js GOARCH=wasm go build -trimpath -buildvcs=false -ldflags=-w -o "web/wasm/$name.wasm" "./wasm/$name"
	go run ./tools/reloop "web/wasm/$name.wasm"
done
# The loader must come from the toolchain that built the engines.
cat "$(go env GOROOT)/lib/wasm/wasm_exec.js" >web/wasm/wasm_exec.js
