// Package parallel spreads independent jobs over the cores. This file is all of it.
package parallel

import (
	"runtime"
	"sync"
	"sync/atomic"
)

// Map returns job(0) to job(n−1). The result does not depend on the core count.
func Map[T any](n int, job func(i int) T) []T {
	results := make([]T, n)
	var next atomic.Int64
	var wg sync.WaitGroup
	for range min(n, runtime.GOMAXPROCS(0)) {
		wg.Go(func() {
			for i := int(next.Add(1) - 1); i < n; i = int(next.Add(1) - 1) {
				results[i] = job(i)
			}
		})
	}
	wg.Wait()
	return results
}
