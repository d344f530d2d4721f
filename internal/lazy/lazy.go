// Package lazy puts off work that a program may never need.
package lazy

import (
	"regexp"
	"sync"
)

// A Regexp is compiled on first use. As a variable with a constant pattern it needs no
// initialiser, unlike a [sync.OnceValue]. So a program that never uses it does not link
// package regexp's compiler and Unicode tables, which a browser starts on every worker.
type Regexp struct {
	Pattern string

	once     sync.Once
	compiled *regexp.Regexp
}

// Get returns the compiled pattern. It panics if that is malformed.
func (r *Regexp) Get() *regexp.Regexp {
	r.once.Do(func() { r.compiled = regexp.MustCompile(r.Pattern) })
	return r.compiled
}
