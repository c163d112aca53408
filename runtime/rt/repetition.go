package rt

// Vote decodes a word that sent each symbol of msg band+1 times, and whose length
// is within band of that.
//
// The length allows at most b insertions and a deletions, with a+b ≤ band. Take
// the 2b+1 received symbols from where copy i was sent. If a later symbol is
// among them, so are all but a of the copies, which is at least b+1. If not, at
// most b are inserted or earlier symbols. Either way symbol i has the majority.
func Vote[S Unit](band int, msg, received []S) {
	window := (band+len(received)-len(msg)*(band+1))/2*2 + 1
	for i := range msg {
		lead := 0
		for _, s := range received[i*(band+1):][:window] {
			switch {
			case lead == 0:
				msg[i], lead = s, 1
			case s == msg[i]:
				lead++
			default:
				lead--
			}
		}
	}
}
