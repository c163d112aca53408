package blueprint

import (
	"fmt"

	"github.com/insdelgen/insdelgen/internal/engine/salvager/describe"
	"github.com/insdelgen/insdelgen/runtime/salvage"
)

// A Salvager is how a code is salvaged.
type Salvager struct {
	Soft *salvage.Code // nil if the family has only its own decoder

	Offers                   int   // the most messages that the soft decoder offers
	Steps                    int64 // and its effort
	Cells, Elements, Numbers int   // the lengths of its arrays
}

func (b *Blueprint) salvage() {
	b.Parts, b.Salvager = append(b.Parts, "salvage"), &Salvager{Soft: describe.Code(b.Code)}
	s := b.Salvager
	if s.Soft == nil {
		return
	}
	s.Offers, s.Steps = salvage.MaxOffers, s.Soft.Effort()
	s.Cells, s.Elements, s.Numbers = s.Soft.Sizes()
	b.table("softField", s.Soft.Field,
		fmt.Sprintf("holds the powers and logarithms of GF(%d), for salvage.", 1<<s.Soft.ElementBits))
	if s.Soft.MessageMask != "" {
		b.table("softMask", s.Soft.MessageMask, "has the bits of the packed word that carry the message.")
	}
}
