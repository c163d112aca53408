package salvage

// These trade the share of words that a search recovers against its time. They are empirical, and
// none bears on whether an answer is right. TestSalvagedShares measures the one, and BenchmarkSalvage the other.

// The effort of a search has a part that is spent on drawing alignments, and parts that pay for
// filling the lattice and for computing the syndromes a number of times.
const (
	stepsForARoot     = 28000
	mostRootsPaid     = 10 // a larger code gains little from more draws
	stepsForAPosition = 512
	syndromePasses    = 8
)

// Memory.
const (
	// A narrow lattice of up to so many rows is kept whole, at 44 bytes a row. That covers the
	// frames that the planner chooses. A longer one is computed twice.
	mostWholeRows = 4600
	// The lattice follows holes of up to so many symbols in all, since each takes a lane. Longer ones
	// are left to tryHoles.
	mostHoleLanes = 44
	driftLanes    = 12 // beside those, for the other edits
)

// Evidence is counted in bits.
const (
	leastEvidence = -12 // at or below it, the input is taken for noise
	triedBehind   = 24  // a hypothesis so far behind the best is not tried
	drawnBehind   = 12  // and one so far behind gets only its median alignment
	holesAhead    = 4   // holes that explain a word so much better leave the other priors untried

	// No error is taken to be likelier than one in 8, where the marks would say nothing, or rarer
	// than one in 2¹⁵, where its weight would leave the cells' range.
	leastCost, mostCost = 3, 15
)

// A hypothesis is dropped once it needs so many more errors than the marks have paid for. The many
// unlikely starts get less, so that garbage is passed quickly.
const (
	likelyPatience   = 6
	unlikelyPatience = 3
)

// A word is far gone if it has so many more edits than half its parity, and so many more wrong
// elements than all of it. Drawing alignments is then a waste of time.
const (
	farGoneEdits    = 8
	farGoneElements = 24
)

// Trust and doubt are counted in quantiles.
const (
	erasedTrust      = 100 // the first try erases the elements that under 40% of alignments are sure to share
	calmDoubt        = 16  // an element with so little doubt parts two zones, whose edits are then drawn apart
	extremeQuantiles = 8   // at either end, which no alignment is drawn from, as they are mostly rounding
	mostErasureTries = 24  // about; a column with more doubts tries every fourth or sixth count of erasures
)

const (
	// Under this many elements, changing the syndromes one element at a time is faster than sum.
	leastElementsToSum = 128
	// Ends and starts that share a hypothesis must fit in one group of lanes, with room to drift.
	mostEndRadius, mostStartWidth = 3, 5
	// A hole's length is tried only if so many marks after it, or some parity, would speak for it.
	leastMarksAfterHole = 12
	anyEnd              = 1 << 29
)
