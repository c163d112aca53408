package gen

import (
	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/model"
)

// ReadLock reads the lock file in dir. The error is fs.ErrNotExist if there is none.
//
// Deprecated: open the file model.LockName, and pass it to model.ReadLock.
func ReadLock(dir string) (model.Lock, error) { return outdir.ReadLock(dir) }

// Check is CheckRequest for a request with the default framing.
//
// Deprecated: use CheckRequest.
func (o Options) Check(p model.Params) error { return o.CheckRequest(model.Request{Params: p}) }
