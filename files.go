// Package copse holds the files that the copse command carries inside itself,
// since only the module's root can embed them. The libraries are under core.
package copse

import "embed"

// Page holds the folder web.
//
//go:embed web
var Page embed.FS
