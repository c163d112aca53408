package gen

import (
	"fmt"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/model"
)

// sizesSource declares the sizes. The bundler drops those that nothing uses.
func sizesSource(b *blueprint.Blueprint) string {
	text := "\n// The sizes of the code.\nconst (\n"
	for _, s := range b.Sizes {
		text += strings.TrimSuffix(fmt.Sprintf("%s = %d // %s", s.Name, s.Value, s.Doc), " // ") + "\n"
	}
	return text + ")\n"
}

// tablesSource declares the kernels' tables, or the others, as constant strings.
func tablesSource(b *blueprint.Blueprint, kernel bool) string {
	var text strings.Builder
	for _, t := range b.Tables {
		if t.Kernel != kernel {
			continue
		}
		fmt.Fprintf(&text, "\n%s\nconst %s = \"\"", comment(t.Name+" "+t.Doc), t.Name)
		// Long lines keep the sum of a large table shallow enough for the compiler.
		for line := range slices.Chunk([]byte(t.Data), max(64, model.CeilDiv(len(t.Data), 512))) {
			text.WriteString(" +\n\"")
			for _, c := range line {
				text.Write([]byte{'\\', 'x', hexDigits[c>>4], hexDigits[c&15]})
			}
			text.WriteByte('"')
		}
		text.WriteByte('\n')
	}
	return text.String()
}

const hexDigits = "0123456789abcdef"
