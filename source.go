//go:build !prebuilt

package copse

import "embed"

// Source holds what the page's engines are built from. No build output is
// committed, so a binary from a plain `go install` must build them itself.
//
//go:embed go.mod go.sum core internal wasm
var Source embed.FS
