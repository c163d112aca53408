package blueprint

func (b *Blueprint) salvage() {
	b.Parts = append(b.Parts, "salvage")
}
