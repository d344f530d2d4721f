package syntax

import (
	"fmt"
	"slices"
)

// A signature says how a function is called. One that takes none or one
// argument takes "." for none.
type signature struct {
	result   Type
	min, max int

	// require, if set, checks the first argument: nothing converts to nodes.
	require func(x Expr, at token, user string)
}

const many = 1 << 30

var functions = map[string]signature{
	"last":          {Number, 0, 0, nil},
	"position":      {Number, 0, 0, nil},
	"count":         {Number, 1, 1, requireSeveral},
	"local-name":    {String, 0, 1, requireNodes},
	"namespace-uri": {String, 0, 1, requireNodes},
	"name":          {String, 0, 1, requireNodes},

	"string":           {String, 0, 1, nil},
	"concat":           {String, 2, many, nil},
	"starts-with":      {Boolean, 2, 2, nil},
	"contains":         {Boolean, 2, 2, nil},
	"substring-before": {String, 2, 2, nil},
	"substring-after":  {String, 2, 2, nil},
	"substring":        {String, 2, 3, nil},
	"string-length":    {Number, 0, 1, nil},
	"normalize-space":  {String, 0, 1, nil},
	"translate":        {String, 3, 3, nil},

	"boolean": {Boolean, 1, 1, nil},
	"not":     {Boolean, 1, 1, nil},
	"true":    {Boolean, 0, 0, nil},
	"false":   {Boolean, 0, 0, nil},
	"lang":    {Boolean, 1, 1, nil},

	"number":  {Number, 0, 1, nil},
	"sum":     {Number, 1, 1, requireSeveral},
	"floor":   {Number, 1, 1, nil},
	"ceiling": {Number, 1, 1, nil},
	"round":   {Number, 1, 1, nil},

	"file": {String, 0, 0, nil}, // Copse's own

	// The rest are from XPath 2.0. Those that give one number give none for none, and so a sequence.
	"ends-with":       {Boolean, 2, 2, nil},
	"lower-case":      {String, 1, 1, nil},
	"upper-case":      {String, 1, 1, nil},
	"matches":         {Boolean, 2, 3, nil},
	"replace":         {String, 3, 4, nil},
	"tokenize":        {Values, 1, 3, nil},
	"string-join":     {String, 1, 2, nil},
	"distinct-values": {Values, 1, 1, nil},
	"min":             {Values, 1, 1, nil},
	"max":             {Values, 1, 1, nil},
	"avg":             {Values, 1, 1, nil},
	"abs":             {Values, 1, 1, nil},
	"exists":          {Boolean, 1, 1, nil},
	"empty":           {Boolean, 1, 1, nil},
}

// Functions returns the names of the functions, in order.
func Functions() []string {
	names := make([]string, 0, len(functions))
	for name := range functions {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

func (p *parser) call() Expr {
	name := p.advance()
	if name.text == "id" {
		fail(name, "id() is not supported, as it needs the DTD's attribute types; write //*[@id='value']")
	}
	function, ok := functions[name.text]
	if !ok {
		fail(name, "there is no function %.40s()", name.text)
	}
	args := p.list()
	if len(args) < function.min || len(args) > function.max {
		fail(name, "%s() takes %s, but is given %d", name.text, function.arity(), len(args))
	}
	if len(args) == 0 && function.max == 1 {
		args = append(args, p.dot)
	}
	if function.require != nil {
		function.require(args[0], name, name.text+"()")
	}
	call := Call{name.text, args}
	if err := call.checkPattern(); err != nil {
		fail(name, "%v", err)
	}
	return call
}

func (s signature) arity() string {
	switch {
	case s.max == 0:
		return "no argument"
	case s.max == many:
		return fmt.Sprintf("at least %d arguments", s.min)
	case s.min+1 < s.max:
		return fmt.Sprintf("%d to %d arguments", s.min, s.max)
	case s.min < s.max:
		return fmt.Sprintf("%d or %d arguments", s.min, s.max)
	case s.max == 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", s.max)
}
