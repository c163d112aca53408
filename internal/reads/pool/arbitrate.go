package pool

import (
	"cmp"
	"slices"

	"github.com/insdelgen/insdelgen/runtime/stream"
)

// Each choice of versions that is put to the check of the whole is a chance for a wrong
// stream. So at most 2^trialBits are, and fewer if that would leave it under keptBits.
const trialBits, keptBits = 12, 18

func (a *assembly) maxTrials() int {
	checkBits := 8*min(a.payload, 4) - 2
	return 1 << min(max(checkBits-keptBits, 0), trialBits)
}

// An option is another choice for a slot.
type option struct {
	group  *group
	slot   *slot
	choice int
	margin int64 // the reads that it overrules
}

// arbitrate reports whether the groups make a stream that passes the check of the whole.
// If the likeliest versions do not, it tries others, the fewest changes first.
func (a *assembly) arbitrate(trials *int) bool {
	var sum uint32
	var covered int64
	for _, g := range a.groups {
		if !g.whole {
			return false
		}
		sum, covered = sum+g.sum, covered+int64(g.size)
	}
	if covered != a.end+1 {
		return false
	}
	options := a.options()
	for changes := 0; changes <= len(options) && *trials > 0; changes++ {
		if a.change(options, changes, sum, trials) {
			return true
		}
	}
	return false
}

// options lists what could be wrong in the groups that no spare frame confirms, the closest calls first.
func (a *assembly) options() (options []option) {
	for _, g := range a.groups {
		for _, s := range g.slots {
			used := s.chosen()
			if used == nil || g.confirmed() {
				continue
			}
			for i, v := range s.versions[1:] {
				options = append(options, option{g, s, i + 1, used.reads() - v.reads()})
			}
			if !g.agreed {
				options = append(options, option{g, s, len(s.versions), used.reads() + used.decoded})
			}
		}
	}
	slices.SortStableFunc(options, func(x, y option) int { return cmp.Compare(x.margin, y.margin) })
	return options
}

// change tries each way to take so many options, and leaves the first that passes in place.
func (a *assembly) change(options []option, changes int, sum uint32, trials *int) bool {
	if changes == 0 {
		*trials--
		last := a.groups[len(a.groups)-1]
		return stream.Matches(last.bodies[last.size-1], sum)
	}
	for i := 0; i+changes <= len(options) && *trials > 0; i++ {
		o := options[i]
		if o.slot.choice != 0 {
			*trials-- // so that dead ends too are limited
			continue
		}
		before := o.group.solution
		o.slot.choice = o.choice
		a.solve(o.group)
		if !o.group.whole {
			*trials--
		} else if a.change(options[i+1:], changes-1, sum-before.sum+o.group.sum, trials) {
			return true
		}
		o.slot.choice, o.group.solution = 0, before
	}
	return false
}
