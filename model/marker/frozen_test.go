package marker

import (
	"bytes"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
)

// Some frozen samples keep the worst words that the attack found: a message, and on the next
// line what was received. The tests of emitted code read them too.
func TestFrozenWorstWords(t *testing.T) {
	paths, _ := filepath.Glob("../../testdata/frozen/marker*/worst.txt")
	if len(paths) == 0 {
		t.Fatal("there are no samples")
	}
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	for _, path := range paths {
		text, err := os.ReadFile(filepath.Join(filepath.Dir(path), model.LockName))
		must(err)
		lock, err := model.ReadLock(bytes.NewReader(text))
		must(err)
		scheme, err := Family.Open(lock.Request(), lock.Parts)
		must(err)
		code, err := model.Certify(t.Context(), lock.Request(), Family, scheme)
		must(err)
		text, err = os.ReadFile(path)
		must(err)
		var words [][]model.Symbol
		for line := range strings.Lines(string(text)) {
			var word []model.Symbol
			for field := range strings.FieldsSeq(line) {
				s, err := strconv.ParseUint(field, 10, 16)
				must(err)
				word = append(word, model.Symbol(s))
			}
			words = append(words, word)
		}
		for pair := range slices.Chunk(words, 2) {
			if got, _, err := code.Decode(pair[1]); err != nil || !slices.Equal(got, pair[0]) {
				t.Errorf("%s: %v decodes to %v with error %v", path, pair[1], got, err)
			}
			must(contract.Check(code, pair[0], pair[1]))
		}
	}
}
