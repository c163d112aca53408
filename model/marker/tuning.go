package marker

// These steer the search. None bears on a proof, since every candidate is certified, and each is
// an empirical trade between a user's wait and the length of the code.
//
// Changing any of them changes the code that a request finds, and released requests must go on
// finding theirs. TestReleasedRequestsFindTheSameCodes in package plan guards that. A better search
// therefore needs a flag of its own.

// Effort counts the cells of the certificate's walks, so that a result does not depend on the machine.
const (
	// A thorough pass takes a few seconds with these. Large words and many edits make each walk
	// longer, so they get more, or too few candidates would be compared.
	mostEffort           = 60_000_000
	mostEffortIfLong     = 120_000_000
	mostEffortIfRough    = 250_000_000
	mostEffortIfMixed    = 30_000_000 // a cell of the mixed walk takes several times as long
	longMessageBits      = 8 << 10
	plainWalksInAPass    = 12_000 // for a small code, more walks than this find nothing new
	mixedWalksInAPass    = 2_500
	positionsForAnEdit   = 24 // about what an edit adds to a codeword, and so to a walk
	quickPassDivisor     = 24 // a planner weighs dozens of requests in the time of one search
	breedingStepsPerCell = 6  // a step of a rating is that much cheaper than a cell
)

// The exact walk gives tight bounds, and its size grows as the cube of the edits. The priced walk
// takes its place past these.
const (
	manyEdits                = 8
	mostExactEditsIfThorough = 20
	mostExactNodes           = 900
	mostExactNodesIfThorough = 2500
	// Past slowNodes few candidates can be sized, so only the leading field is refined. Up to
	// fastNodes there is time for three rounds, and to polish each mark.
	slowNodes = 1000
	fastNodes = 300
	// From so many edits on, a cheap test first refuses most candidates: a walk for fewer edits, or a rating.
	screenedEdits = 6
)

// Candidates that are far behind are dropped, in parts of the leader's redundancy.
const (
	kindBehindDivisor   = 12 // the thorough pass is not counted on for more than a twelfth,
	sketchBehindDivisor = 6  // nor the refining of a sketch for more than a sixth
)

// The choice of a field, in thousandths of the other's cost.
const (
	levelPermille      = 1000
	largeWinsPermille  = 1010 // the tables of GF(65536) are far larger, so it has to save 1%
	largeAlonePermille = 1020 // and 2% before GF(256) is not even refined
	// One column of GF(256) holds 255 bytes, so a shorter word gains nothing from the large field.
	smallFieldOnlyBits = 8 * 240
)

// Breeding and fitting.
const (
	breedingRounds    = 4
	leastSketchesKept = 48 // the estimate is rough, so a round keeps three fifths, and at least this many
	triesForEachMark  = 40 // times the edits, after which a climb has seen most neighbours
	shapesIfSlow      = 6  // the time is better spent on other sketches
	mostRotations     = 24
	shorterGuide      = 32 // if no layout can be sized in time, breed for a message this many times shorter
	mostColumns       = 1024
	// A misread stretch costs from 1 to 2 for each of its rows, as they are erased or wrong. These are
	// the guesses at that, in quarters. Each in turn picks sketches, so that no one bias decides.
	hopefulWeight, middleWeight, usualWeight, waryWeight = 4, 6, 7, 8
)

// Annealing.
const (
	uphillOdds     = 8  // one move in so many may cost more than its origin
	rowsAboveBest  = 3  // and none goes further from the best than this
	unscreenedOdds = 16 // one move in so many is walked whatever its rating, since that can be wrong
	stepsOfAMove   = 16 // so that a search ends even if every move is refused at once
	// A mixed code whose parity cannot be steered gets up to so many more rows. Each length is a new chance.
	mostRowsAdded = 6
)
