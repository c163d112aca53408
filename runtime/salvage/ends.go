package salvage

// TryEnds stands in for Search with a code that has no marks, and so no evidence of where its
// word ends. It calls guess with the ends within slack symbols of full, the nearest first and
// none past limit, and accept after each that gave a message. A symbol takes size places. It
// returns the end of the message that was taken, or 0.
func TryEnds(size, slack, full, limit int, guess func(end int) bool, accept func() bool) (end int) {
	for try, offers := 0, 0; try <= 2*slack && offers < MaxOffers; try++ {
		end = full + try/2*size
		if try%2 == 1 {
			end = full - (try+1)/2*size
		}
		if end <= limit && guess(end) {
			offers++
			if accept() {
				return end
			}
		}
	}
	return 0
}
