package main

import (
	"errors"
	"strings"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/formats"
)

// A formatFlag is the value of --from. Its Format is nil until it is set.
type formatFlag struct{ format.Format }

func (*formatFlag) Type() string { return "format" }

func (f *formatFlag) String() string {
	if f.Format == nil {
		return ""
	}
	return f.Name()
}

func (f *formatFlag) Set(name string) error {
	var known bool
	if f.Format, known = formats.Named(strings.ToLower(name)); known {
		return nil
	}
	var names []string
	for _, other := range formats.All {
		names = append(names, other.Name())
	}
	return errors.New("the formats are " + strings.Join(names, " and "))
}
