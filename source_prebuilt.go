//go:build prebuilt

package copse

import "embed"

// Source is empty: the Makefile has built the engines into the page.
var Source embed.FS
