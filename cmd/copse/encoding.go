package main

import "github.com/copse/copse/internal/input"

// An encodingFlag is the value of --encoding.
type encodingFlag string

func (*encodingFlag) Type() string { return "encoding" }

func (f *encodingFlag) String() string { return string(*f) }

func (f *encodingFlag) Set(name string) error {
	*f = encodingFlag(name)
	return input.CheckEncoding(name)
}
