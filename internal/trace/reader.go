package trace

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"google.golang.org/protobuf/encoding/protowire"
)

// ErrForeign says that a file does not begin as a trace does.
var ErrForeign = errors.New("is not a hopbridge trace: make one with hopbridge compare --record")

// Reader gives a trace's records one at a time, in bounded memory.
type Reader struct {
	// Cut says, after the last record, that the file was not closed or has lost its end.
	Cut bool

	name     string
	file     *os.File
	input    *bufio.Reader
	offset   int64
	checksum uint32
	record   []byte
}

// Open checks that a file is a trace that this release reads.
func Open(path string) (*Reader, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	r, err := NewReader(path, file)
	if err != nil {
		return nil, errors.Join(err, file.Close())
	}
	r.file = file
	return r, nil
}

// NewReader is like Open, but reads from any input. Error messages use the name.
func NewReader(name string, input io.Reader) (*Reader, error) {
	r := &Reader{name: name, input: bufio.NewReaderSize(input, 1<<16)}
	front, err := r.input.Peek(len(magic) + binary.MaxVarintLen32)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, err
	}
	rest, isTrace := bytes.CutPrefix(front, []byte(magic))
	version, size := binary.Uvarint(rest)
	switch {
	case !isTrace || version == 0:
		return nil, fmt.Errorf("%s %w", name, ErrForeign)
	case version > Version:
		return nil, fmt.Errorf("%s is a trace of format %d, and this hopbridge reads up to %d: use a newer one", name, version, Version)
	}
	r.skip(len(magic) + size)
	return r, nil
}

// Close releases the file.
func (r *Reader) Close() {
	if r.file != nil {
		_ = r.file.Close() // it was only read
	}
}

func (r *Reader) skip(peeked int) {
	_, _ = r.input.Discard(peeked) // they are in the buffer
	r.offset += int64(peeked)
}

// Next returns a record's kind and its content, which is valid until the next call. After
// the last whole record it returns io.EOF.
func (r *Reader) Next() (Kind, []byte, error) {
	front, err := r.input.Peek(1 + binary.MaxVarintLen32)
	switch {
	case err != nil && !errors.Is(err, io.EOF):
		return 0, nil, err
	case len(front) == 0:
		return 0, nil, io.EOF
	case front[0] == 0:
		return 0, nil, r.endAtZero()
	}
	size, prefix := binary.Uvarint(front[1:])
	if front[0] != recordTag || size > maxRecord || prefix <= 0 && err == nil {
		return 0, nil, r.Damaged(errors.New("no record begins there"))
	}
	whole := 1 + prefix + int(size)
	if cap(r.record) < whole {
		r.record = make([]byte, whole)
	}
	record := r.record[:whole]
	n, err := io.ReadFull(r.input, record)
	if prefix <= 0 || errors.Is(err, io.ErrUnexpectedEOF) {
		start := 1 + max(prefix, 0)
		return 0, nil, r.endInside(record[start:max(n, start)], int(size))
	}
	if err != nil {
		return 0, nil, err
	}
	kind, content, err := r.check(record[1+prefix:])
	if err == nil {
		r.offset += int64(whole)
	}
	return kind, content, err
}

func (r *Reader) check(record []byte) (Kind, []byte, error) {
	body := len(record) - checksumSize
	if body < 2 || record[body] != checksumTag {
		return 0, nil, r.Damaged(errors.New("a record has no checksum"))
	}
	r.checksum = crc32.Update(r.checksum, castagnoli, record[:body])
	if r.checksum != binary.LittleEndian.Uint32(record[body+1:]) {
		return 0, nil, r.Damaged(errors.New("a record's checksum is wrong"))
	}
	content, size := protowire.ConsumeBytes(record[1:body])
	if size < 0 {
		return 0, nil, r.Damaged(errUnreadable)
	}
	return Kind(record[0] >> 3), content, nil
}

// endInside handles a file that ends inside a record. Either the file was truncated, or the record's
// length is damaged. The record's content has a length of its own, which shows which is the case.
func (r *Reader) endInside(partial []byte, size int) error {
	if len(partial) > 1 {
		if length, n := binary.Uvarint(partial[1:]); n > 0 && length != uint64(size-1-n-checksumSize) {
			return r.Damaged(errors.New("a record's length is wrong"))
		}
	}
	r.Cut = true
	return io.EOF
}

// endAtZero allows one record that was being written, and then only zeros.
func (r *Reader) endAtZero() error {
	front, _ := r.input.Peek(1 + binary.MaxVarintLen32) // a short read means the end of the file
	size, prefix := binary.Uvarint(front[1:])
	_, _ = r.input.Discard(1 + max(prefix, 0) + int(min(size, maxRecord))) // the file may end in this record
	rest, err := io.ReadAll(io.LimitReader(r.input, maxRecord+2*window))
	if err != nil {
		return err
	}
	// The bytes of a copy that was interrupted may have arrived in any order.
	if tail := bytes.TrimRight(rest, "\x00"); len(tail) > 0 && (size > 0 || len(tail) == len(rest)) {
		return r.Damaged(errors.New("a record is blanked out"))
	}
	r.Cut = true
	return io.EOF
}

// Damaged returns an error that gives the reader's current offset.
func (r *Reader) Damaged(cause error) error {
	return fmt.Errorf("%s is damaged near byte %d (%w): record it again", r.name, r.offset, cause)
}
