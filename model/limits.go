package model

import "fmt"

// Limits are what every strand of the text form keeps to. A writer meets them by the byte of Framing.Redraw.
// The zero value sets none.
type Limits struct {
	MaxRun int `json:"max_run,omitempty"` // the most times that a symbol stands in a row
	// The share of G and C in per cent, unless MaxGC is 0.
	MinGC int `json:"min_gc,omitempty"`
	MaxGC int `json:"max_gc,omitempty"`
}

func (l Limits) check(p Params) error {
	switch {
	case l.MaxRun < 0:
		return fmt.Errorf("--max-run %d: must be at least 1; try --max-run 3", l.MaxRun)
	case l.MinGC < 0 || l.MinGC > l.MaxGC || l.MaxGC > 100:
		return fmt.Errorf("--gc %d-%d: must be two percentages, the lesser first; try --gc 40-60", l.MinGC, l.MaxGC)
	case l.MaxGC != 0 && p.Alphabet != 4:
		return fmt.Errorf("--gc is for bases, and this alphabet has %d symbols; try --alphabet 4", p.Alphabet)
	case l.MaxRun != 0 && p.Alphabet > 64:
		return fmt.Errorf("--max-run is for the text form, which has no alphabet of %d; try --alphabet 4", p.Alphabet)
	}
	return nil
}

// Flags returns the limits as flags, each after a space.
func (l Limits) Flags() (flags string) {
	if l.MaxRun != 0 {
		flags += fmt.Sprintf(" --max-run %d", l.MaxRun)
	}
	if l.MaxGC != 0 {
		flags += fmt.Sprintf(" --gc %d-%d", l.MinGC, l.MaxGC)
	}
	return flags
}
