package marker

// These are the moves of the walk for a mixed code. They follow the low bit of each
// received symbol, since the channel may flip it and the aligner may leave it wrong.

// misfits returns 1 if a symbol with the given low bit contradicts mark, and otherwise 0. As
// an origin that is flipped or kept, and as a reading wrongMark or fits.
func misfits(mark byte, bit int) int {
	if mark == '1'-byte(bit) {
		return 1
	}
	return 0
}

// stayMixed is stay for a mixed code.
func (w *walker) stayMixed(at int, s span) {
	entry := int32(0) // what an erased current row costs on entering s
	if s.enters {
		entry = w.unit
	}
	// The aligner skips a symbol that contradicts its mark, or any past the last position.
	firstBit, lastBit := 0, 1
	if at < len(w.marks) {
		firstBit, lastBit = 1-misfits(w.marks[at], 0), misfits(w.marks[at], 1)
	}
	skip := func(to, score int32, bit int) {
		if to >= 0 {
			c := &w.here[to]
			c.erase(score, w.reach)
			c.deletable[bit] = max(c.deletable[bit], score+entry)
		}
	}
	for i := range w.nodes {
		n, c := &w.nodes[i], &w.here[i]
		source := at - int(n.drift) // the channel's position
		if c.best < reached || source < 0 {
			c.best = never
			continue
		}
		for bit := firstBit; bit <= lastBit; bit++ {
			skip(n.consumes[inserted][skips], c.best-w.channelPrice-w.alignerPrice, bit)
			if source > 0 {
				origin := misfits(w.marks[source-1], bit)
				skip(n.consumes[origin][skips], c.best-int32(origin)*w.flipPrice-w.alignerPrice, bit)
			}
		}
		if source > 0 && n.channelDeletes >= 0 {
			w.here[n.channelDeletes].merge(c, w.channelPrice)
		}
	}
}

// advanceMixed is advance for a mixed code.
func (w *walker) advanceMixed(at int, s, next span) {
	mark, unit := w.marks[at], w.unit
	here, before := w.here[:len(w.nodes)], w.before[:len(w.nodes)]
	for i := range before {
		before[i] = deadCell
	}
	// A bit that fits its mark is the right symbol, wherever it came from.
	carries := bitsAt(mark, w.width) > 0
	var right, wrong, hit cell // the paths after each kind of symbol has been read
	for i := range w.nodes {
		n, c := &w.nodes[i], &here[i]
		if c.best < reached {
			continue
		}
		if s.enters {
			c.leaveRow(unit)
		}
		wrong = *c
		if carries {
			wrong.spoil()
		}
		wrong.leave(s, next, unit)
		sent := &wrong
		if n.drift == 0 {
			right, sent = *c, &right
			right.leave(s, next, unit)
		}
		source := at - int(n.drift)
		for bit := range 2 {
			reading, price := misfits(mark, bit), int32(0)
			asSent, asInserted := sent, &wrong
			if reading == wrongMark {
				if score := c.deletable[bit]; score > reached && n.alignerDeletes >= 0 {
					to := &before[n.alignerDeletes]
					to.deletable[bit] = max(to.deletable[bit], w.deleted(to, score, s, next))
				}
				hit = *c
				hit.cover(w.hit)
				hit.leave(s, next, unit)
				asSent, asInserted, price = &hit, &hit, w.alignerPrice
			}
			if to := n.consumes[inserted][reading]; to >= 0 {
				before[to].take(asInserted, price+w.channelPrice, bit)
			}
			if source < 0 {
				continue
			}
			origin := misfits(w.marks[source], bit)
			if to := n.consumes[origin][reading]; to >= 0 {
				before[to].take(asSent, price+int32(origin)*w.flipPrice, bit)
			}
		}
	}
}

// leave moves c back past the start of a position whose span is s, and notes the score from
// which the aligner may delete the position before.
func (c *cell) leave(s, next span, unit int32) {
	if s.leaves {
		c.leaveRow(unit)
	}
	c.deletable[0] = c.entering(next, unit)
}

// take merges paths that have just read a symbol with the given low bit, after leave.
func (c *cell) take(from *cell, price int32, bit int) {
	c.merge(from, price)
	c.deletable[bit] = max(c.deletable[bit], from.deletable[0]-price)
}

// cover makes every path erase at least the given rows, from the current one back.
func (c *cell) cover(rows int) {
	best := max(c.clean, c.wrong)
	c.clean, c.wrong = never, never
	for i := range rows {
		best, c.erased[i] = max(best, c.erased[i]), never
	}
	c.erased[rows-1] = best
}
