package blueprint

// A Salvager is how a code is salvaged.
type Salvager struct{}

func (b *Blueprint) salvage() {
	b.Parts = append(b.Parts, "salvage")
}
