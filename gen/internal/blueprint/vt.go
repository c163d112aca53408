package blueprint

import "github.com/insdelgen/insdelgen/model/vt"

// A VT is a Varshamov-Tenengolts code.
type VT struct{ *vt.Code }

func (b *Blueprint) vt(c *vt.Code) { b.VT = &VT{c} }
