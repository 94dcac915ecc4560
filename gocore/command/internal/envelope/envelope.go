// Package envelope wraps the msgpack files that users keep, with their format's name and version, and a checksum.
package envelope

import (
	"bytes"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"

	"github.com/vmihailenco/msgpack/v5"
)

// maxFileBytes is several times the outline of the largest study.
const maxFileBytes = 512 << 20

// Format is a kind of file, with its newest version.
type Format struct {
	Name    string
	Version int
}

// Matches reports whether a file starts like a file of this format. The file may still be damaged.
func (f Format) Matches(path string) bool {
	file, err := os.Open(path)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()                                 // it was only read
	front, _ := io.ReadAll(io.LimitReader(file, int64(16+len(f.Name)))) // after an error, the name is not found
	return bytes.Contains(front, []byte(f.Name))
}

// envelope is the outer structure of each file. It is the same in every version.
type envelope struct {
	Format  string `msgpack:"format"`
	Version int    `msgpack:"version"`
	// Checksum is the CRC-32 of Content's bytes.
	Checksum uint32             `msgpack:"crc32"`
	Content  msgpack.RawMessage `msgpack:"content"`
}

// Encode returns a whole file.
func (f Format) Encode(content any) ([]byte, error) {
	// The same content must give the same bytes. The encoder does not sort the keys of every map type,
	// so convert all maps to map[string]any first.
	var plain any
	typed, err := msgpack.Marshal(content)
	if err == nil {
		err = msgpack.Unmarshal(typed, &plain)
	}
	if err != nil {
		return nil, err
	}
	var body bytes.Buffer
	encoder := msgpack.NewEncoder(&body)
	encoder.SetSortMapKeys(true)
	encoder.UseCompactInts(true)
	if err := encoder.Encode(plain); err != nil {
		return nil, err
	}
	return f.Wrap(body.Bytes()), nil
}

// Wrap returns a whole file for content that is msgpack already.
func (f Format) Wrap(content []byte) []byte {
	file, _ := msgpack.Marshal(envelope{f.Name, f.Version, crc32.ChecksumIEEE(content), content}) // plain data cannot fail
	return file
}

// ErrDamaged is in the error for a file that is cut short, changed, or of another kind.
var ErrDamaged = errors.New("is damaged, or is not a hopbridge file")

// Read fills content from a file.
func (f Format) Read(path string, content any) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // it was only read
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if info.Size() > maxFileBytes {
		return fmt.Errorf("%s %w", path, ErrDamaged)
	}
	data := make([]byte, info.Size())
	if _, err := io.ReadFull(file, data); err != nil {
		return fmt.Errorf("%s cannot be read: %w", path, err)
	}
	if err := f.Decode(data, content); err != nil {
		return fmt.Errorf("%s %w", path, err)
	}
	return nil
}

// Decode reads the envelope's fields one by one, so that it verifies the checksum before it trusts
// any length or nesting in the content.
func (f Format) Decode(data []byte, content any) error {
	rest := bytes.NewReader(data)
	decoder := msgpack.NewDecoder(rest)
	var e envelope
	var names [4]string
	fields, err := decoder.DecodeMapLen()
	if err != nil || decoder.DecodeMulti(&names[0], &e.Format, &names[1], &e.Version) != nil || e.Format != f.Name {
		return ErrDamaged
	}
	if e.Version > f.Version {
		return fmt.Errorf("has format version %d, and this hopbridge reads up to %d: use a newer one", e.Version, f.Version)
	}
	if fields != len(names) || decoder.DecodeMulti(&names[2], &e.Checksum, &names[3]) != nil ||
		crc32.ChecksumIEEE(data[len(data)-rest.Len():]) != e.Checksum || decoder.Decode(content) != nil {
		return ErrDamaged
	}
	return nil
}
