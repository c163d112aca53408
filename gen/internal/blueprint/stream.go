package blueprint

// Frames are the settings of a stream.
type Frames struct{}

func (b *Blueprint) stream() {
	b.Parts, b.Payload = append(b.Parts, "stream"), b.Code.Request.Framing.Payload(b.Params)
}
