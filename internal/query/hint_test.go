package query_test

import (
	"strings"
	"testing"

	"github.com/copse/copse/internal/format"
	"github.com/copse/copse/internal/query"
)

const log = `<Log xmlns:e="u"><day><e:Event when="2024-03-04" size="5"><level>2</level></e:Event><end/></day></Log>`

func TestAHintMendsTheQuery(t *testing.T) {
	doc := open(t, log)
	for text, want := range map[string]string{
		"//event":                              "//e:Event",
		"/log/day/x:Event[@Size = 5]":          "/Log/day/e:Event[@size = 5]",
		"//*[size = 5][@level]":                "//*[@size = 5][level]",
		"//*[attribute::SIZE]":                 "//*[attribute::size]",
		"/day":                                 "//day",
		"event[level>1]":                       "//e:Event[level>1]",
		"//*[@when>2023]":                      `//*[@when gt "2023"]`,
		"//*[@when <= 2024-12-31 and @size>1]": `//*[@when le "2024-12-31" and @size>1]`,
		"//*['2025' > @when]":                  "//*['2025' gt @when]",
		"//absent":                             "",
		"/Log/level":                           "",
		"//*[@size > '7']":                     "",
	} {
		hints, err := compile(t, query.Spec{Text: text, Expression: true}).Explain(t.Context(), doc, 0)
		if got := append(hints, format.Hint{})[0].Query; got != want || err != nil {
			t.Errorf("%s: got %q, %v, want %q", text, hints, err, want)
		}
		if want != "" && len(find(t, doc, query.Spec{Text: want, Expression: true})) != 1 {
			t.Errorf("%s does not find one node", want)
		}
	}
}

func TestOnlyWordsThatLookLikeAnExpressionAreOfferedAsOne(t *testing.T) {
	doc := open(t, log)
	for words, want := range map[string]string{
		"day[end]": "//day[end]", "Log/day": "Log/day", "day": "", "and/or": "", "day [sic": "", "day@example.org": "", "@size": "//@size",
	} {
		if got, err := query.AsExpression(t.Context(), doc, words, 0); got != want || err != nil {
			t.Errorf("%s: got %q, %v, want %q", words, got, err, want)
		}
	}
}

func TestNamesAreCompletedOnlyWhereOneMayStand(t *testing.T) {
	doc := open(t, log)
	for before, want := range map[string]string{
		"//":          "//Log //day //e:Event //end //level",
		"//ev":        "//e:Event",
		"//e:":        "//e:Event",
		"//*:e":       "//*:Event //*:end",
		"//day[en":    "//day[end //day[ends-with(",
		"//*/@":       "//*/@size //*/@when",
		"//self::l":   "//self::Log //self::level",
		"//day":       "",
		"//*[. = 'da": "",
		"//*[1 d":     "",
	} {
		start, got := doc.Format.(format.Completer).Complete(doc, before, 10)
		for i := range got {
			got[i] = before[:start] + got[i]
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", before, got, want)
		}
	}
}
