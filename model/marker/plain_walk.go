package marker

// These are the moves of the walk for a plain code.

// stay makes the moves that keep the aligner at position at. The span before it
// is s.
func (w *walker) stay(at int, s span) {
	mark := byte(endMark)
	if at < len(w.marks) {
		mark = w.marks[at]
	}
	entry := int32(0) // what an erased current row costs on entering s
	if s.enters {
		entry = w.unit
	}
	for i := range w.nodes {
		n, c := &w.nodes[i], &w.here[i]
		source := at - int(n.drift) // the channel's position
		if c.best < reached || source < 0 {
			c.best = never
			continue
		}
		if mark != free && n.consumes[inserted][skips] >= 0 {
			to, score := &w.here[n.consumes[inserted][skips]], c.best-w.channelPrice-w.alignerPrice
			to.erase(score, w.reach)
			to.deletable[wasInserted] = max(to.deletable[wasInserted], score+entry)
		}
		if source == 0 {
			continue
		}
		if n.channelDeletes >= 0 {
			w.here[n.channelDeletes].merge(c, w.channelPrice)
		}
		if mark != free && mark != w.marks[source-1] && n.consumes[kept][skips] >= 0 {
			to, score := &w.here[n.consumes[kept][skips]], c.best-w.alignerPrice
			to.erase(score, w.reach)
			to.deletable[wasSent] = max(to.deletable[wasSent], score+entry)
		}
	}
}

// advance makes the moves that take the aligner back over position at, whose
// span is s. The span before it is next.
func (w *walker) advance(at int, s, next span) {
	mark, unit := w.marks[at], w.unit
	here, before := w.here[:len(w.nodes)], w.before[:len(w.nodes)]
	// Both consume a symbol that was sent. This leaves each cell of here as it
	// would be after reading a wrong symbol.
	for i := range w.nodes {
		c, to, drift := &here[i], &before[i], int(w.nodes[i].drift)
		if c.best < reached {
			*to = deadCell
			continue
		}
		if s.enters {
			c.leaveRow(unit)
		}
		if drift == 0 {
			*to = *c
			if s.leaves {
				to.leaveRow(unit)
			}
		}
		c.misread(s, unit)
		if drift != 0 {
			if at < drift || clash(mark, w.marks[at-drift]) {
				*to = deadCell
				continue
			}
			*to = *c
		}
		to.deletable = [2]int32{wasSent: to.entering(next, unit), wasInserted: never}
	}
	for i := range w.nodes {
		n, c := &w.nodes[i], &here[i]
		if c.best < reached {
			continue
		}
		if n.consumes[inserted][fits] >= 0 {
			to := &before[n.consumes[inserted][fits]]
			to.merge(c, w.channelPrice)
			to.deletable[wasInserted] = max(to.deletable[wasInserted], c.entering(next, unit)-w.channelPrice)
		}
		if mark == free || n.alignerDeletes < 0 {
			continue
		}
		to := &before[n.alignerDeletes]
		if c.deletable[wasSent] > reached && w.marks[at+1-int(n.drift)] != mark {
			to.deletable[wasSent] = max(to.deletable[wasSent], w.deleted(to, c.deletable[wasSent], s, next))
		}
		if c.deletable[wasInserted] > reached {
			to.deletable[wasInserted] = max(to.deletable[wasInserted], w.deleted(to, c.deletable[wasInserted], s, next))
		}
	}
}

// clash reports whether no symbol fits both marks.
func clash(a, b byte) bool { return a != b && a != free && b != free }
