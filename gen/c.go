package gen

import (
	"fmt"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
)

// renderC returns the C files of a blueprint, each of which starts with head.
func renderC(b *blueprint.Blueprint, head string) (map[string][]byte, error) {
	return nil, fmt.Errorf("--c-out: family %s has no C back end", b.Family)
}
