package members_test

import (
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/copse/copse/internal/input/members"
)

func TestListedFilesOpenInAnyOrderAsTheyAreNow(t *testing.T) {
	dir := t.TempDir()
	write := func(name string, size int) {
		if err := os.WriteFile(filepath.Join(dir, name), []byte(strings.Repeat(name, size)), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	for i := range 700 {
		write(fmt.Sprintf("%03d", i), i*i%20_000)
	}
	files, err := members.List(dir)
	write("001", 9)
	write("002", 0)
	if err := errors.Join(err, os.Remove(filepath.Join(dir, "003"))); err != nil {
		t.Fatal(err)
	}
	order := rand.New(rand.NewPCG(1, 1)).Perm(len(files))[:20]
	for i := range files {
		order = append(order, i)
	}
	for _, i := range order {
		want, wantErr := os.ReadFile(filepath.Join(dir, files[i].Name))
		var got []byte
		content, err := files[i].Open()
		if err == nil {
			got, err = io.ReadAll(content)
			content.Close()
		}
		if string(got) != string(want) || (err != nil) != (wantErr != nil) {
			t.Fatalf("%s has %d bytes (%v), and not %d", files[i].Name, len(got), err, len(want))
		}
	}
}
