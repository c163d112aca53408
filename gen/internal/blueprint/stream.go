package blueprint

func (b *Blueprint) stream() {
	b.Parts, b.Payload = append(b.Parts, "stream"), b.Code.Request.Framing.Payload(b.Params)
}
