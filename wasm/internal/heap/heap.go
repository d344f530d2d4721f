//go:build js && wasm

// Package heap says when the engines collect their garbage.
package heap

import (
	"runtime"
	"runtime/debug"
)

// firstPercent puts off the first collection until the heap has 24 MB. The collector's code
// must be compiled before it runs, and a small document is in before there is any need.
const firstPercent = 600

var (
	percent   = 100
	collected bool
)

func init() {
	debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new([]byte), func(struct{}) {
		collected = true
		debug.SetGCPercent(percent)
	}, struct{}{})
}

// KeepSmall has the heap grow by only half between collections. It is for an engine that
// mostly holds buffers, which cost nothing to mark. WebAssembly never gives memory back.
func KeepSmall() {
	if percent = 50; collected {
		debug.SetGCPercent(percent)
	}
}
