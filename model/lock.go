package model

import (
	"bytes"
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
	LockFormat   = 1
	MaxLockBytes = 1 << 20
)

// A Lock is the content of a lock file. Nothing in it is trusted until its
// scheme has been opened and certified.
type Lock struct {
	Format      int       `json:"format"`
	Family      string    `json:"family"`
	Alphabet    int       `json:"alphabet"`
	MessageLen  int       `json:"message_len"`
	CodewordLen int       `json:"codeword_len"`
	MaxEdits    int       `json:"max_edits"`
	Choices     Choices   `json:"request"`
	Field       FieldSpec `json:"field"`
	Parts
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
		err = errors.New("outer: does not suit the family")
	} else if err = unmarshal(parts.Layout, &layout); err != nil {
		err = fmt.Errorf("layout: %w", err)
	} else if err = unmarshal(parts.Certificate, &certificate); err != nil {
		err = fmt.Errorf("certificate: %w", err)
	}
	return layout, certificate, err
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
	r := c.Request
	return Lock{
		Format: LockFormat, Family: c.Family.Name,
		Alphabet: r.Alphabet, MessageLen: r.MessageLen, CodewordLen: c.Len(), MaxEdits: r.MaxEdits,
		Choices: r.Choices, Field: fieldSpec(r.Params), Parts: c.Scheme.Parts(),
	}
}

func fieldSpec(p Params) FieldSpec { return FieldSpec{p.Field().Char(), p.Field().Modulus()} }

// Request returns the request that the lock was made for.
func (l Lock) Request() Request {
	return Request{Params{l.Alphabet, l.MessageLen, l.MaxEdits}, l.Choices}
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
	if data, _, err = transform.Bytes(unicode.BOMOverride(transform.Nop), data); err != nil {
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
	if version.Format != LockFormat {
		return Lock{}, fmt.Errorf("has format %d, and this insdelgen reads format %d", version.Format, LockFormat)
	}
	var l Lock
	if err := unmarshal(data, &l); err != nil {
		return Lock{}, err
	}
	if err := l.Request().Check(); err != nil {
		return Lock{}, fmt.Errorf("holds an impossible request (%w)", err)
	}
	if want := fieldSpec(l.Request().Params); l.Field != want {
		return Lock{}, fmt.Errorf("field: must have characteristic %d and modulus %d", want.Characteristic, want.Modulus)
	}
	return l, nil
}
