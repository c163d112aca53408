package stream_test

import (
	"errors"
	"fmt"
)

// The oracle knows each frame's sender and full number, and nothing of tags, tracks or windows. It says
// what a reader must never report, and what it owes.

// mostFrames is more than any stream of a stage has.
const mostFrames = 64

// A forgetful reader remembers only the current stream, as the one in C does.
type oracle struct {
	*stage
	forgetful bool
}

func (o oracle) check(script []step, reports []told) error {
	return errors.Join(o.checkTruth(script, reports), o.checkDebts(script, reports))
}

// checkTruth follows the reports as a user would, by their errors alone.
func (o oracle) checkTruth(script []step, reports []told) error {
	var (
		seen    [2][mostFrames]bool
		shortBy [2][mostFrames]int // how far under its own number each was reported
		known   [2]bool            // a frame has been reported under its own
		highest [2]int
	)
	current, previous, due := -1, -1, 0
	for _, r := range reports {
		if r.cutOff {
			// After the end of the input, the same stream may go on.
			if resumes := r.step < len(script) && script[r.step].event == eventEnd; !resumes {
				due = 0
			}
			current = -1
			continue
		}
		s, n := r.sender, r.number
		if s > 1 || n >= o.frames[s] {
			return errors.New("a frame was never sent")
		}
		if current >= 0 && s != current {
			return errors.New("two streams are spliced")
		}
		if current < 0 && (s != previous || (due+r.lost-n)%smallLap != 0 || due+r.lost > n || r.lost == n) {
			due = 0 // it does not go on, but starts
		}
		due += r.lost
		short := n - due
		if o.forgetful && (s != previous || short != shortBy[s][highest[s]]) {
			seen[s], known[s] = [mostFrames]bool{}, known[s] && s == previous
		}
		switch {
		case short < 0 || short%smallLap != 0:
			return fmt.Errorf("frame %d is reported as %d", n, due)
		case short > 0 && n < 2*smallLap && o.spare == 0:
			return fmt.Errorf("frame %d is reported a lap short", n)
		case short > 0 && known[s] && n-highest[s] <= o.longestGap():
			return fmt.Errorf("frame %d of a known stream is reported laps short", n)
		case seen[s][n] && shortBy[s][n] == short && !(o.repeatable && s == 0 && seen[s][o.frames[s]-1]):
			return fmt.Errorf("frame %d comes twice", n)
		case (r.end || r.mismatch) != (n == o.frames[s]-1), r.mismatch && short == 0:
			return fmt.Errorf("frame %d has the wrong ending", n)
		}
		seen[s][n], shortBy[s][n], known[s], highest[s] = true, short, short == 0, n
		current, previous, due = s, s, due+1
		if r.end || r.mismatch {
			current, due = -1, 0
		}
	}
	if current >= 0 || len(reports) == 0 {
		return errors.New("the input ends in silence")
	}
	return nil
}

// longestGap returns the frames that may be missing from a stream without its numbers being lost.
func (o oracle) longestGap() int {
	if o.spare > 0 {
		return smallLap - o.group
	}
	return 4 * smallLap
}

// A debt is a run of frames that a reader must take as one stream.
type debt struct {
	sender int
	frames []*sentFrame
	steps  []int // at which each is owed
	floor  int   // frames before this may have been given up before the run
}

// near reports whether g follows f closely enough to be believed for it.
func (o oracle) near(f, g *sentFrame) bool {
	if g.Spare > 0 {
		return g.sender == f.sender && g.number-f.number <= o.spare+1
	}
	return g.sender == f.sender && g.number-f.number <= smallHorizon
}

// debts returns what the script leaves no doubt about. A frame is fresh if no frame that was sent
// after it has come. A run starts with a fresh frame 0 or with two fresh frames that are near, and takes
// in each fresh frame that is near its latest. Two frames of the other sender, or its first, end it.
func (o oracle) debts(script []step) (all []debt) {
	var latest [2]*sentFrame
	var waiting *sentFrame
	var floor int // for a run that starts with waiting
	open, others := false, 0
	for i, s := range script {
		f := s.frame
		if s.event == eventEnd || s.event == eventWrong && o.forgetful {
			waiting, open = nil, open && s.event != eventEnd
		}
		if f == nil || f.sender < 0 {
			continue
		}
		before := latest[f.sender]
		fresh := before == nil || f.number > before.number || f.number == before.number && f.Spare > before.Spare
		if fresh {
			latest[f.sender] = f
		}
		var run *debt
		if open {
			run = &all[len(all)-1]
		}
		switch opener := f.number == 0 && f.Spare == 0; {
		case fresh && open && o.near(run.frames[len(run.frames)-1], f):
			run.frames, run.steps = append(run.frames, f), append(run.steps, i)
			waiting, others = nil, 0
		case fresh && waiting != nil && o.near(waiting, f):
			all = append(all, debt{f.sender, []*sentFrame{waiting, f}, []int{i, i}, floor})
			waiting, open, others = nil, true, 0
		case fresh && opener && (len(all) == 0 && latest[1-f.sender] == nil ||
			i+1 == len(script) || script[i+1].event == eventPause):
			all = append(all, debt{f.sender, []*sentFrame{f}, []int{i + 1}, 0})
			waiting, open, others = nil, true, 0
		default:
			waiting = nil
			if (before == nil || f.number > before.number) && f.Size <= o.spare && f.number > 0 {
				waiting, floor = f, 0
				if before != nil {
					floor = before.number + 1
				}
			}
			others++
			// A repeat from the run itself does no harm, unless the run's identity is unknown.
			if open && f.sender == run.sender && !fresh && run.frames[0].number < smallLap &&
				run.frames[0].Spare == 0 && f.number >= run.frames[0].number {
				others--
			}
			open = open && others < 2 && (f.sender == run.sender && others == 0 || f.number%smallLap > 0)
		}
	}
	return all
}

// checkDebts checks that each run is delivered, without a cut, and in time.
func (o oracle) checkDebts(script []step, reports []told) error {
	find := func(sender, number int) int {
		for i, r := range reports {
			if !r.cutOff && r.sender == sender && r.number == number {
				return i
			}
		}
		return -1
	}
	for _, run := range o.debts(script) {
		previous := -1
		for k, f := range run.frames {
			if f.Spare > 0 {
				for number := max(f.number+1-f.Size, run.floor); number <= f.number && run.rebuilds(k); number++ {
					if find(run.sender, number) < 0 {
						return fmt.Errorf("frame %d is not rebuilt", number)
					}
				}
				continue
			}
			at := find(run.sender, f.number)
			if at < 0 {
				return fmt.Errorf("frame %d is dropped", f.number)
			}
			inTurn := o.spare == 0 || f.number == 0 || at > 0 && reports[at].lost == 0 &&
				reports[at-1].step <= run.steps[k] && !reports[at-1].cutOff
			if inTurn && reports[at].step > run.steps[k] {
				return fmt.Errorf("frame %d is late", f.number)
			}
			for i := previous + 1; previous >= 0 && i < at; i++ {
				if reports[i].cutOff {
					return fmt.Errorf("the stream is cut off before frame %d", f.number)
				}
			}
			previous = at
		}
	}
	return nil
}

// rebuilds reports whether the run has as many frames of a spare frame's group, up to that one, as the
// group has data frames.
func (d debt) rebuilds(k int) bool {
	spare, count := d.frames[k], 0
	for _, f := range d.frames[:k+1] {
		if f.number > spare.number-spare.Size {
			count++
		}
	}
	return count >= spare.Size
}
