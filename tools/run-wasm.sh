#!/bin/sh
# Runs a Go test for WebAssembly in Node, after bin/reloop has rewritten it as it does the engines.
set -eu

"$(dirname "$0")/../bin/reloop" "$1"
exec "$(go env GOROOT)/lib/wasm/go_js_wasm_exec" "$@"
