package table

import (
	"bytes"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/copse/copse/internal/format"
)

// A filter is a compiled [Filter].
type filter struct {
	source *source
	format.Condition
	orEmpty bool // an empty cell passes
	ifEmpty bool // and no other

	needle  []byte
	oneOf   map[string]bool
	limits  [][]byte // the keys of the condition's limits
	scratch []byte
}

func compileFilter(f Filter) (c filter, err error) {
	switch f.Test {
	case Contains:
		if len(f.Values) != 1 || f.Values[0] == "" {
			return c, errors.New("say what text the cell should contain")
		}
		c.Contains = strings.ToLower(f.Values[0])
		c.needle = []byte(c.Contains)
	case Equals:
		if len(f.Values) == 0 {
			return c, errors.New("say what the cell should equal")
		}
		c.OneOf = slices.DeleteFunc(slices.Clone(f.Values), func(v string) bool { return v == "" })
		c.orEmpty, c.ifEmpty = len(c.OneOf) < len(f.Values), len(c.OneOf) == 0
		c.oneOf = map[string]bool{}
		for _, v := range c.OneOf {
			c.oneOf[v] = true
		}
	case Range:
		err = c.compileRange(f)
	case Empty:
		c.orEmpty, c.ifEmpty = true, true
	case Filled:
	default:
		err = fmt.Errorf("there is no test called %q", f.Test)
	}
	return c, err
}

func (c *filter) compileRange(f Filter) error {
	for _, end := range []struct {
		value, operator string
		open            bool
	}{{f.Min, ">", f.MinOpen}, {f.Max, "<", f.MaxOpen}} {
		if !end.open {
			end.operator += "="
		}
		if value := strings.TrimSpace(end.value); value != "" {
			c.Limits = append(c.Limits, format.Limit{Operator: end.operator, Value: value})
			c.Dates = c.Dates || isDate([]byte(value))
		}
	}
	if len(c.Limits) == 0 {
		return errors.New("a range needs a least or a greatest value")
	}
	for i, limit := range c.Limits {
		text := []byte(limit.Value)
		key, ok := appendNumberKey(nil, text)
		if c.Dates {
			_, isDay := parseDate(text)
			year, _ := cutDigits(text)
			key, ok = appendDate(nil, text), isDay || len(text) == 4 && len(year) == 4
			c.Limits[i].Value = string(key)
		} else {
			c.Limits[i].Value = strings.TrimPrefix(limit.Value, "+")
		}
		switch {
		case !ok && c.Dates:
			return fmt.Errorf("%q is not a date such as 2024-03-31", format.Excerpt(limit.Value))
		case !ok:
			return fmt.Errorf("%q is neither a number nor a date such as 2024-03-31", format.Excerpt(limit.Value))
		}
		c.limits = append(c.limits, key)
	}
	return nil
}

func (c *filter) passes(cell []value) bool {
	filled := false
	for _, v := range cell {
		if len(v.text) == 0 {
			continue
		}
		if filled = true; !c.ifEmpty && c.takes(v.text) {
			return true
		}
	}
	return c.orEmpty && !filled
}

func (c *filter) takes(text []byte) bool {
	switch {
	case c.needle != nil:
		c.scratch = appendLower(c.scratch[:0], text)
		return bytes.Contains(c.scratch, c.needle)
	case c.oneOf != nil:
		return c.oneOf[string(text)]
	case c.limits != nil:
		return c.inRange(text)
	}
	return true
}

func (c *filter) inRange(text []byte) (ok bool) {
	if c.Dates {
		c.scratch, ok = appendDate(c.scratch[:0], text), isDate(text)
	} else {
		c.scratch, ok = appendNumberKey(c.scratch[:0], text)
	}
	for i, limit := range c.limits {
		key, operator := c.scratch, c.Limits[i].Operator
		if c.Dates {
			key = key[:min(len(key), len(limit))]
		}
		if order := bytes.Compare(key, limit); order == 0 {
			ok = ok && len(operator) == len("<=")
		} else {
			ok = ok && order < 0 == (operator[0] == '<')
		}
	}
	return ok
}

// appendLower is [bytes.ToLower], but allocates nothing for ASCII.
func appendLower(dst, text []byte) []byte {
	for i, c := range text {
		if c >= utf8.RuneSelf {
			return append(dst, bytes.ToLower(text[i:])...)
		}
		if c-'A' <= 'Z'-'A' {
			c += 'a' - 'A'
		}
		dst = append(dst, c)
	}
	return dst
}
