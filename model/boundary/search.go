package boundary

import (
	"context"
	"errors"
	"math"
	"math/bits"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

// syncDraws is the number of strings tried at each size of sync symbol.
const syncDraws = 4

// search picks the rows and the group, and then the smallest sync symbols for
// which a drawn string passes the check.
func search(ctx context.Context, req model.Request, _ int) (model.Scheme, error) {
	spec, length := bestRows(req.Params, 256)
	// The tables of GF(65536) are far larger, so it has to save 1%.
	if wide, wideLength := bestRows(req.Params, 65536); wideLength+wideLength/100 < length {
		spec, length = wide, wideLength
	}
	if length == math.MaxInt32 {
		return nil, errors.New("no outer code is large enough")
	}
	for syncBits := leastSyncBits(req.Params, spec); ; syncBits++ {
		for draw := range uint64(syncDraws) {
			layout := withBestGroup(Layout{SyncBits: syncBits, SyncSeed: req.Seed + draw}, spec.RowBits())
			c, err := newCode(req.Params, layout, spec)
			if err != nil {
				return nil, err
			}
			if err := checkSync(ctx, c.Sync, 2*c.MaxEdits); err == nil || ctx.Err() != nil {
				return c, ctx.Err()
			}
		}
	}
}

// bestRows returns the outer code over one field that gives the shortest word.
func bestRows(p model.Params, field int) (best outer.Spec, least int) {
	least = math.MaxInt32
	spec := outer.Spec{Alphabet: field, Extension: 1, Roots: 2 * p.MaxEdits}
	for spec.Columns = 1; spec.Columns <= model.CeilDiv(p.MessageLen, spec.SymbolBits()) &&
		spec.Roots*spec.RowBits() < min(least, model.MaxCodewordLen); spec.Columns++ {
		rows := rowCount(p, spec)
		if rows >= field {
			continue
		}
		layout := withBestGroup(Layout{SyncBits: leastSyncBits(p, spec)}, spec.RowBits())
		if length := rows * blockLen(layout, spec.RowBits()); length < least {
			best, least = spec, length
		}
	}
	return best, least
}

func rowCount(p model.Params, spec outer.Spec) int {
	return model.CeilDiv(p.MessageLen, spec.RowBits()) + spec.Roots
}

// leastSyncBits returns the smallest sync symbols that syncString accepts.
func leastSyncBits(p model.Params, spec outer.Spec) int {
	rows := rowCount(p, spec)
	if rows > maxDrawnRows {
		return bits.Len(uint(rows - 1))
	}
	return bits.Len(uint(min(rows-1, 2*p.MaxEdits+1)))
}

// withBestGroup returns l with the group that makes a block shortest.
func withBestGroup(l Layout, rowBits int) Layout {
	l.Group = 1
	for try := l; try.Group <= maxGroup && try.Group*try.Group <= 4*(rowBits+l.SyncBits); try.Group++ {
		if blockLen(try, rowBits) < blockLen(l, rowBits) {
			l = try
		}
	}
	return l
}
