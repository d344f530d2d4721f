package lesson

import (
	"fmt"
	"math/rand/v2"

	"github.com/copse/copse/core/tree"
	"github.com/copse/copse/internal/replay"
	"github.com/copse/copse/internal/stats"
)

// shop is the lesson's opening tree. It holds no text values, which as labels
// would make every record differ.
const shop = `shop(book(title, by, year), book(title, by, year), disc(title), ` +
	`book(title, by, year), book(title, by, year), disc(title))`

const maxRecords = 1_000_000

// The labels of shop, in order of first appearance.
const (
	shopLabel tree.Label = iota
	bookLabel
	titleLabel
	byLabel
	yearLabel
	discLabel
)

// ShopBill returns the bill of the opening tree, grown to some number of records.
// After its own six, each is a disc with a chance of one in three: were they to
// go on in a fixed order, there would be nothing left to encode.
func ShopBill(records int, o Options) (stats.Bill, error) {
	if err := o.check(); err != nil {
		return stats.Bill{}, err
	}
	if records < 1 || records > maxRecords {
		return stats.Bill{}, fmt.Errorf("the shop holds from 1 to %s records, not %s", digits(maxRecords), digits(records))
	}
	return stats.BillOf(o.textbook(), func(sink replay.Sink) error {
		r := rand.New(rand.NewPCG(1, 0))
		sink.Open(shopLabel)
		for i := range records {
			if i < 6 && i%3 == 2 || i >= 6 && r.IntN(3) == 0 {
				sink.Open(discLabel)
				sink.Leaf(titleLabel)
			} else {
				sink.Open(bookLabel)
				sink.Leaf(titleLabel)
				sink.Leaf(byLabel)
				sink.Leaf(yearLabel)
			}
			sink.Close()
		}
		sink.Close()
		return nil
	})
}
