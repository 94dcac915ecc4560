package trace

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/crc32"
	"io"
	"os"
	"path/filepath"
	"sync"
	"syscall"

	"google.golang.org/protobuf/encoding/protowire"
)

// window is how much of a file is mapped at a time. It is a multiple of any page size.
const window = 1 << 18

// file is a trace that is being written. It is mapped into memory, so a record costs no system
// call, and is in the file even if the process is killed a moment later.
type file struct {
	path string

	sync.Mutex
	open          *os.File // nil while no core is being recorded
	mapped        []byte
	start, size   int64  // of the mapping, and of the trace
	lives, living uint64 // the cores recorded so far, and the cores still being recorded
	checksum      uint32
	record        []byte
	err           error
}

// files has every trace that this process has begun. A node that restarts continues in the same trace.
var files sync.Map

func fileAt(path string) (*file, error) {
	path, err := filepath.Abs(path)
	if err != nil {
		return nil, err
	}
	found, _ := files.LoadOrStore(path, &file{path: path})
	return found.(*file), nil
}

func (f *file) begin() (err error) {
	f.open, err = os.OpenFile(f.path, os.O_RDWR|os.O_CREATE, 0o644)
	if err != nil {
		return err
	}
	// Two writers would corrupt a trace, and a writer crashes if its mapped file shrinks.
	err = syscall.Flock(int(f.open.Fd()), syscall.LOCK_EX|syscall.LOCK_NB)
	if errors.Is(err, syscall.EWOULDBLOCK) {
		err = errors.New("another process is recording to it")
	} else {
		err = f.prepare()
	}
	if err != nil {
		_ = f.open.Close() // nothing was recorded
		f.open = nil
	}
	return err
}

func (f *file) prepare() error {
	info, err := f.open.Stat()
	if err != nil {
		return err
	}
	front := make([]byte, len(magic))
	if n, _ := f.open.ReadAt(front, 0); !info.Mode().IsRegular() || string(front[:n]) != magic[:n] {
		return errors.New("it already exists, and is not a trace")
	}
	f.err = nil
	if f.size > 0 && info.Size() == f.size {
		return nil // continue the trace that this process wrote earlier
	}
	f.size, f.lives, f.checksum = int64(len(magic)+1), 0, 0
	if err := f.open.Truncate(0); err != nil {
		return err
	}
	_, err = f.open.WriteAt(append([]byte(magic), Version), 0)
	return err
}

func (f *file) end() error {
	err := cmp.Or(f.err, f.unmap(), f.open.Truncate(f.size), f.open.Close())
	f.open = nil
	return err
}

func (f *file) unmap() error {
	if f.mapped == nil {
		return nil
	}
	err := syscall.Munmap(f.mapped)
	f.mapped = nil
	return err
}

var zeros [window]byte

// makeRoom extends the file and maps its end. It writes zeros, because with a sparse file
// a full disk would kill the process with a signal instead of returning an error.
func (f *file) makeRoom(size int) (err error) {
	if err := f.unmap(); err != nil {
		return err
	}
	f.start = f.size / window * window
	end := (f.size + int64(size) + window) / window * window
	for at := f.size; at < end; at += window {
		if _, err := f.open.WriteAt(zeros[:min(window, end-at)], at); err != nil {
			return err
		}
	}
	f.mapped, err = syscall.Mmap(int(f.open.Fd()), f.start, int(end-f.start), syscall.PROT_READ|syscall.PROT_WRITE, syscall.MAP_SHARED)
	return err
}

func (f *file) write(kind Kind, content []byte) {
	if f.err != nil {
		return
	}
	size := 1 + protowire.SizeBytes(len(content)) + checksumSize
	if size > maxRecord {
		f.err = fmt.Errorf("an answer of %d bytes is too long for a trace", size)
		return
	}
	record := binary.AppendUvarint(f.record[:0], uint64(size))
	body := len(record)
	record = protowire.AppendBytes(protowire.AppendTag(record, protowire.Number(kind), protowire.BytesType), content)
	f.checksum = crc32.Update(f.checksum, castagnoli, record[body:])
	f.record = protowire.AppendFixed32(append(record, checksumTag), f.checksum)
	if f.mapped == nil || f.size-f.start+1+int64(len(f.record)) > int64(len(f.mapped)) {
		f.err = f.makeRoom(1 + len(f.record))
		if f.err != nil {
			return
		}
	}
	// The tag is written last. Until then its byte is zero, which a reader takes as the end of the trace.
	room := f.mapped[f.size-f.start:]
	copied := copy(room[1:], f.record)
	f.size += 1 + int64(copied)
	room[0] = recordTag
}

// Trim removes the zeros after a trace whose writer ended without closing it.
func Trim(path string) error {
	reader, err := Open(path)
	if err != nil {
		return err
	}
	defer reader.Close()
	for err == nil {
		_, _, err = reader.Next()
	}
	if !errors.Is(err, io.EOF) {
		return err
	}
	return os.Truncate(path, reader.offset)
}
