package model

import "context"

// Progress is told that done of total steps of a stage are finished. It may be
// called from several goroutines.
type Progress func(stage string, done, total int64)

type progressKey struct{}

// WithProgress returns a context in which searches and proofs report to p.
func WithProgress(ctx context.Context, p Progress) context.Context {
	return context.WithValue(ctx, progressKey{}, p)
}

// Step reports progress, and returns an error if the work should stop.
func Step(ctx context.Context, stage string, done, total int64) error {
	if p, ok := ctx.Value(progressKey{}).(Progress); ok {
		p(stage, done, total)
	}
	return ctx.Err()
}
