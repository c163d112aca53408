package gen

import (
	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/gen/internal/cgen"
)

// renderC returns the C files of a blueprint, each of which starts with head.
func renderC(b *blueprint.Blueprint, head string) (map[string][]byte, error) {
	return cgen.Render(b, head)
}
