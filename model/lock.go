package model

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/insdelgen/insdelgen/model/outer"
)

// Facts about the lock file.
const (
	LockName     = "insdel.json"
	LatestFormat = 3 // that of a new lock; every earlier one is read too
	MaxLockBytes = 1 << 20
)

// A Lock is the content of a lock file. Nothing in it is trusted until its
// scheme has been opened and certified.
type Lock struct {
	Format           int       `json:"format"`
	Family           string    `json:"family"`
	Alphabet         int       `json:"alphabet"`
	MessageLen       int       `json:"message_len"`
	CodewordLen      int       `json:"codeword_len"`
	MaxEdits         int       `json:"max_edits"`
	MaxSubstitutions int       `json:"max_substitutions,omitempty"`
	Choices          Choices   `json:"request"`
	Field            FieldSpec `json:"field"`
	Parts
	Stream *Framing `json:"stream,omitempty"` // from format 2 on, if the code can carry one
}

// FieldSpec names the alphabet's field.
type FieldSpec struct {
	Characteristic int `json:"characteristic"`
	Modulus        int `json:"modulus"`
}

// Parts are the sections of a lock that a family fills.
type Parts struct {
	Outer       *outer.Spec     `json:"outer,omitempty"`
	Layout      json.RawMessage `json:"layout"`
	Certificate json.RawMessage `json:"certificate"`
}

// NewParts returns the parts of a scheme. Code may be nil.
func NewParts[L, C any](code *outer.Code, layout L, certificate C) Parts {
	parts := Parts{Layout: marshal(layout), Certificate: marshal(certificate)}
	if code != nil {
		parts.Outer = &code.Spec
	}
	return parts
}

// ReadParts is the inverse of NewParts. It checks that the parts have an outer
// code exactly if the family has one.
func ReadParts[L, C any](parts Parts, hasOuter bool) (layout L, certificate C, err error) {
	if hasOuter != (parts.Outer != nil) {
		return layout, certificate, errors.New("outer: does not suit the family")
	}
	if err := unmarshal(parts.Layout, &layout); err != nil {
		return layout, certificate, fmt.Errorf("layout: %w", err)
	}
	if err := unmarshal(parts.Certificate, &certificate); err != nil {
		return layout, certificate, fmt.Errorf("certificate: %w", err)
	}
	return layout, certificate, nil
}

func marshal[T any](v T) []byte {
	data, err := json.MarshalIndent(v, "", "  ")
	if err != nil {
		panic(err) // every section is plain data
	}
	return data
}

// unmarshal refuses unknown fields and trailing text.
func unmarshal[T any](data []byte, v *T) error {
	d := json.NewDecoder(bytes.NewReader(data))
	d.DisallowUnknownFields()
	if err := d.Decode(v); errors.Is(err, io.EOF) {
		return errors.New("missing")
	} else if err != nil {
		return err
	}
	if _, err := d.Token(); err != io.EOF {
		return errors.New("text follows the closing brace")
	}
	return nil
}

// Lock returns the code's lock.
func (c *Code) Lock() Lock {
	r, format := c.Request, cmp.Or(c.Format, 1)
	return Lock{
		Format: format, Family: c.Family.Name, Alphabet: r.Alphabet, MessageLen: r.MessageLen, CodewordLen: c.Len(),
		MaxEdits: r.MaxEdits, MaxSubstitutions: r.MaxSubstitutions,
		Choices: r.Choices, Field: fieldSpec(r.Params), Parts: c.Scheme.Parts(), Stream: streamSpec(format, r),
	}
}

// streamSpec returns a lock's stream section, or nil if it has none.
func streamSpec(format int, r Request) *Framing {
	if format == 1 || r.Framing.Check(r.Params) != nil {
		return nil
	}
	return new(r.Framing.Explicit())
}

func fieldSpec(p Params) FieldSpec { return FieldSpec{p.Field().Char(), p.Field().Modulus()} }

// Request returns the request that the lock was made for.
func (l Lock) Request() Request {
	r := Request{Params: Params{l.Alphabet, l.MessageLen, l.MaxEdits, l.MaxSubstitutions}, Choices: l.Choices}
	if l.Stream != nil {
		r.Framing = l.Stream.Canonical()
	}
	return r
}

// Bytes returns the text of the lock file.
func (l Lock) Bytes() []byte { return append(marshal(l), '\n') }

// ReadLock parses a lock file, in UTF-8 or with a byte-order mark, and checks
// what all families share.
func ReadLock(r io.Reader) (Lock, error) {
	data, err := io.ReadAll(io.LimitReader(r, MaxLockBytes+1))
	if err != nil {
		return Lock{}, err
	}
	if len(data) > MaxLockBytes {
		return Lock{}, fmt.Errorf("larger than the limit of %d bytes", MaxLockBytes)
	}
	data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data)
	if err != nil {
		return Lock{}, err
	}
	// A later format may have other fields, so its number is read first.
	var version struct{ Format int }
	if err := json.Unmarshal(data, &version); err != nil {
		if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
			return Lock{}, fmt.Errorf("line %d: %w", 1+bytes.Count(data[:syntax.Offset], []byte("\n")), err)
		}
		return Lock{}, errors.New("not an object with a format number")
	}
	if version.Format < 1 || version.Format > LatestFormat {
		return Lock{}, fmt.Errorf("has format %d, and this insdelgen reads formats 1 to %d", version.Format, LatestFormat)
	}
	var l Lock
	if err := unmarshal(data, &l); err != nil {
		return Lock{}, err
	}
	if err := l.check(); err != nil {
		return Lock{}, err
	}
	return l, nil
}

func (l Lock) check() error {
	r := l.Request()
	if err := r.Check(); err != nil {
		return fmt.Errorf("holds an impossible request (%w)", err)
	}
	if want := fieldSpec(r.Params); l.Field != want {
		return fmt.Errorf("field: must have characteristic %d and modulus %d", want.Characteristic, want.Modulus)
	}
	if l.Format == 1 && (l.Stream != nil || r.MaxSubstitutions != 0 || r.Nonlinear || r.Runs != "" || r.Codeword != 0) {
		return errors.New("has format 1, and a field of format 2")
	}
	if l.Format < r.LeastFormat() {
		return fmt.Errorf("has format %d, and a field of format 3", l.Format)
	}
	switch want := streamSpec(l.Format, r); {
	case l.Stream != nil && want == nil:
		return fmt.Errorf("stream: %w", r.Framing.Check(r.Params))
	case want != nil && (l.Stream == nil || *l.Stream != *want):
		return errors.New("stream: is missing, or lacks a field")
	}
	return nil
}
